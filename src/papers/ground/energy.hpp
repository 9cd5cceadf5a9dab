// The total energy of ground states,
//
//     E = c₀ Z^{7/3} + c₁ Z² + c₂ Z^{5/3} + Z^{4/3} × a function that oscillates in Z^{1/3},
//
// and their values at the nucleus.
#pragma once

#include "papers/limits.hpp"
#include "papers/thomas_fermi.hpp"

namespace highz::papers::ground {

struct EnergyLimits {
  Limit expansion;
  /// Of the shell oscillation, in Z^{1/3}.
  fit::Period period;
};

/// Nothing if the atoms are too few.
std::optional<EnergyLimits> energy_limits(const Atoms& atoms, const ThomasFermi& theory);

/// The three coefficients, and the group "oscillation".
void add_energy_limits(study::Record& record, const EnergyLimits& limits, const ThomasFermi& theory);

/// F_s, F_x and the others that the atoms are enough for.
std::vector<Limit> cusp_limits(const Atoms& atoms, double period);

}  // namespace highz::papers::ground
