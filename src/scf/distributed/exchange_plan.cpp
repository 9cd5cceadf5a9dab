#include "scf/distributed/exchange_plan.hpp"

#include <algorithm>

namespace highz::scf {
namespace {

/// More rounds need less memory, but leave fewer tiles to even out the loads with.
constexpr Index team_rounds = 8;

int lightest(const Array& loads) {
  int member = 0;
  loads.minCoeff(&member);
  return member;
}

/// The tiles of the elements first … end − 1, with each other and with the kept ones before them.
void deal_tiles(ExchangeRound& round, Index first, Index end, const TileCost& cost, const std::vector<int>& keeper) {
  const auto members = static_cast<Index>(round.tiles.size());
  Array loads = Array::Zero(members);
  const auto assign = [&](Index inner, Index outer, Index member) {
    round.tiles[member].emplace_back(inner, outer);
    if (members > 1) loads[member] += cost(inner, outer);
  };
  for (Index inner = 0; inner < first; ++inner)
    for (Index outer = first; outer < end; ++outer) assign(inner, outer, keeper[inner]);
  // A tile on the diagonal stays with one member, which alone has to make and hold its multipoles.
  for (Index e = first; e < end; ++e) assign(e, e, e % members);
  // Neighbours cost most, and come first.
  for (Index distance = 1; distance < end - first; ++distance)
    for (Index inner = first; inner + distance < end; ++inner) assign(inner, inner + distance, lightest(loads));
}

}  // namespace

std::vector<ExchangeRound> plan_exchange(Index elements, const TileCost& cost, int members) {
  const Index count = members == 1 ? 1 : std::min(team_rounds, elements);
  std::vector<ExchangeRound> rounds(count);
  for (ExchangeRound& round : rounds) {
    round.tiles.resize(members);
    round.released.resize(members);
  }
  std::vector<int> keeper(elements);
  int next_keeper = 0;
  for (Index r = 0; r < count; ++r) {
    const Index first = elements * r / count;
    const Index end = elements * (r + 1) / count;
    ExchangeRound& round = rounds[r];
    deal_tiles(round, first, end, cost, keeper);
    for (Index e = end - 1; e >= first; --e) {
      round.elements.push_back(e);
      // Neighbouring elements cost about the same, so dealing them in turn evens out both work and memory.
      keeper[e] = next_keeper++ % members;
      for (int member = 0; member < members; ++member)
        (member == keeper[e] ? rounds.back() : round).released[member].push_back(e);
    }
  }
  return rounds;
}

}  // namespace highz::scf
