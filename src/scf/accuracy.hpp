// The accuracy that the solver promises.
#pragma once

#include <algorithm>
#include <cmath>

namespace highz::scf {

/// Of a total energy, in hartree.
inline double energy_tolerance(double energy) { return std::max(1e-7, 1e-11 * std::abs(energy)); }

/// Of the virial theorem, relative to the total energy.
inline constexpr double virial_tolerance = 1e-9;

}  // namespace highz::scf
