// Which orbitals take part in the exchange between two elements. In a heavy atom most do not: those of high l stay
// outside their centrifugal barrier, and the deep ones have decayed.
#pragma once

#include <span>
#include <vector>

#include "scf/channel.hpp"

namespace highz::scf {

/// Where the action X_a of exchange is wanted.
enum class Reach {
  everywhere,
  /// Only where P_a is not negligible. That is enough for P_a X_a, and so for the energy and any local potential.
  within_orbitals,
};

class Presence {
 public:
  Presence(const radial::Mesh& mesh, const Channel& channel, Reach reach);

  /// For each element, how many values of l get past their centrifugal barrier up to there.
  const std::vector<int>& angular_momenta() const { return counts_; }

  /// For each l = 0, 1, …, the levels that are present on both of the elements inner ≤ outer.
  std::span<const Channel::Range> in(Index inner, Index outer) const;

 private:
  std::vector<int> counts_;
  /// For each element and l, the levels that reach out that far.
  std::vector<std::vector<Channel::Range>> reaching_;
};

}  // namespace highz::scf
