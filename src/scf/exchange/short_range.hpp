// Exact exchange with a short-range interaction. The equation is in scf/terms/hybrid.hpp.
#pragma once

#include "functionals/exact_exchange.hpp"
#include "radial/short_range.hpp"
#include "scf/channel.hpp"

namespace highz::scf {

struct ShortRangeExchange {
  /// As exchange_action.
  Matrix action;
  /// E − ω ∂E/∂ω.
  double scaling_derivative = 0;
};

/// For the spherical ensemble. The multipoles must reach twice the highest l, and belong to the channel's team.
ShortRangeExchange short_range_exchange(const radial::ShortRangeMultipoles& interaction, const Channel& channel);

/// The short-range exchange of a wave function that is not divided, with the open shells of its own exact exchange.
/// The wave function must outlive the result.
functionals::ShortRangeSource short_range_source(const Wavefunction& wavefunction);

}  // namespace highz::scf
