// The exchange of a spherical ensemble, tile by tile (scf/exchange/tiles.hpp), on one process or on many.
#pragma once

#include "highz/radial/multipoles.hpp"
#include "scf/exchange/presence.hpp"

namespace highz::scf {

/// K P_a for each own orbital of a channel that has electrons.
Matrix ensemble_action(const radial::Multipoles& coulomb, const Channel& channel, Reach reach);

/// The floating-point operations in its matrix products.
double exchange_operations(const radial::Multipoles& coulomb, const Channel& channel, Reach reach);

}  // namespace highz::scf
