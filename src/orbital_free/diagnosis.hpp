// Why an energy has no minimum. A finding is given in words, which are empty if there is no fault.
#pragma once

#include <string>

#include "orbital_free/state.hpp"

namespace highz::orbital_free {

/// Tries three families of densities on which an energy can fall without bound: a charge that shrinks onto the nucleus,
/// ever finer ripples, and ever thinner clouds. It needs no mesh.
std::string collapse_of(const Model& model);

/// Whether the energy falls without bound as this density shrinks.
bool collapses(const Model& model, const LogDensity& density);

/// Legendre's condition: at a smooth minimum, e is convex in the highest derivative of ρ that it is not linear in.
std::string concavity_of(const Model& model, const Grid& grid, const State& state);

/// Whether electrons are on their way out: μ is not negative, or they gather beyond the Coulomb barrier of an anion.
std::string escape_of(const Model& model, const Grid& grid, const State& state, double mu);

/// As in "s = 1.2 and q = -3".
std::string reduced_variables_at(const State& state, Index point);

}  // namespace highz::orbital_free
