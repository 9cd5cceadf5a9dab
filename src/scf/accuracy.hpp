// The accuracy that the solver promises.
#pragma once

#include <algorithm>
#include <cmath>

namespace highz::scf {

/// Of a total energy, in hartree.
inline double energy_tolerance(double energy) { return std::max(1e-7, 1e-11 * std::abs(energy)); }

/// A meta-GGA's energy that misses its tolerance by up to this factor is given with a warning.
inline constexpr double useful_error = 100;

/// Of the virial theorem, relative to the total energy.
inline constexpr double virial_tolerance = 1e-9;

}  // namespace highz::scf
