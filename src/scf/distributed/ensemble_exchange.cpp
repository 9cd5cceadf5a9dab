#include "scf/distributed/ensemble_exchange.hpp"

#include <utility>

#include "scf/distributed/exchange_plan.hpp"
#include "scf/distributed/transposer.hpp"

namespace highz::scf {

Matrix ensemble_action(const radial::Multipoles& coulomb, const Channel& channel, Reach reach) {
  const Team& team = channel.division.team;
  const Presence presence(coulomb.mesh(), channel, reach);
  TileWorker worker(coulomb, channel.max_l());
  const auto cost = [&](Index inner, Index outer) { return worker.products(inner, outer, presence.in(inner, outer)); };
  Transposer transposer(coulomb.mesh(), channel, presence.angular_momenta());
  for (const ExchangeRound& round : plan_exchange(coulomb.mesh().elements(), cost, team.size)) {
    transposer.fetch(round.elements);
    for (const auto& [inner, outer] : round.tiles[team.rank])
      worker.add(transposer[inner], transposer[outer], presence.in(inner, outer));
    transposer.release(round.released);
  }
  return std::move(transposer).action();
}

double exchange_operations(const radial::Multipoles& coulomb, const Channel& channel, Reach reach) {
  const Presence presence(coulomb.mesh(), channel, reach);
  const TileWorker worker(coulomb, channel.max_l());
  double products = 0;
  for (Index outer = 0; outer < coulomb.mesh().elements(); ++outer)
    for (Index inner = 0; inner <= outer; ++inner) products += worker.products(inner, outer, presence.in(inner, outer));
  return 2 * products;
}

}  // namespace highz::scf
