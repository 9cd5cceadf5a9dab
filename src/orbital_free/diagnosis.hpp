// Why an energy has no minimum. Each function gives its finding in words, or nothing if it finds no fault.
#pragma once

#include <string>

#include "orbital_free/state.hpp"

namespace highz::orbital_free {

/// Tries two families of densities on which an energy can fall without bound: ever finer ripples, and a small charge
/// that shrinks onto the nucleus. It needs no mesh.
std::string collapse_of(const Model& model);

/// Legendre's condition: at a smooth minimum, e is convex in the highest derivative of ρ that it is not linear in.
std::string concavity_of(const Model& model, const Grid& grid, const State& state);

/// Whether electrons are on their way out: μ is not negative, or they gather beyond the Coulomb barrier of an anion.
std::string escape_of(const Model& model, const Grid& grid, const State& state, double mu);

/// As in "s = 1.2 and q = -3".
std::string reduced_variables_at(const State& state, Index point);

}  // namespace highz::orbital_free
