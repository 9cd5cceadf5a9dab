// Which member of a team works on which tile of the exchange operator.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "highz/core/arrays.hpp"

namespace highz::scf {

/// A tile needs all orbitals on two elements, and no member has room for all elements. So the elements pass by every
/// member in rounds, from the nucleus outwards. Each is then kept by one member, which pairs it with all that pass
/// later. The tiles within a round are open to any member, and even out the loads.
struct ExchangeRound {
  std::vector<Index> elements;
  /// For each member its tiles, as inner ≤ outer element, and the elements that it no longer needs after them.
  std::vector<std::vector<std::pair<Index, Index>>> tiles;
  std::vector<std::vector<Index>> released;
};

using TileCost = std::function<double(Index inner, Index outer)>;

/// One process alone has one round.
std::vector<ExchangeRound> plan_exchange(Index elements, const TileCost& cost, int members);

}  // namespace highz::scf
