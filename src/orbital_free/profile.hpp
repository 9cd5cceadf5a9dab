// A solution as a Profile, with its potentials and its values at the nucleus.
#pragma once

#include <optional>

#include "highz/density/profile.hpp"
#include "orbital_free/minimize.hpp"

namespace highz::orbital_free {

/// Its τ is the energy density of the kinetic functional, and it has no exact exchange.
density::Profile profile_of(const Model& model, const LogDensity& density);

/// On the points of the profile. With v_KS = −Z/r + v_H + v_xc, the Euler equation is δT^W/δρ + v_Pauli + v_KS = μ.
struct Potentials {
  Array external, hartree, xc, pauli;
};

Potentials potentials_of(const Model& model, const Solution& solution, const density::Profile& profile);

struct Cusp {
  double rho, s;
  /// Missing if τ has a term in ∇²ρ, which diverges at a cusp.
  std::optional<double> f_s;
};

/// Nothing for a local functional, whose density diverges.
std::optional<Cusp> cusp_of(const Model& model, const LogDensity& density);

}  // namespace highz::orbital_free
