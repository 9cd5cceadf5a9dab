#include "scf/distributed/ensemble_exchange.hpp"

#include <algorithm>
#include <utility>

#include "scf/distributed/exchange_plan.hpp"
#include "scf/distributed/transposer.hpp"

namespace highz::scf {
namespace {

using radial::block;

/// For each element, how many values of l get past their centrifugal barrier up to there.
std::vector<int> present_angular_momenta(const radial::Mesh& mesh, const Channel& channel) {
  constexpr double negligible = 1e-11;
  const Channel::Range own = channel.own();
  Matrix found = Matrix::Zero(mesh.elements(), channel.division.team.size);
  // The lowest l is never left out: a local potential is X/P, also where all orbitals are small.
  int count = channel.levels.front().l + 1;
  for (Index e = 0; e < mesh.elements(); ++e) {
    for (Index a = own.end() - 1; a >= own.first && channel.levels[a].l >= count; --a)
      if (channel.states.p.col(a - own.first).segment<block>(e * block + 1).cwiseAbs().maxCoeff() > negligible)
        count = channel.levels[a].l + 1;
    found(e, channel.division.team.rank) = count;
  }
  channel.division.team.add_up(found);
  const Vector most = found.rowwise().maxCoeff();
  return {most.begin(), most.end()};
}

}  // namespace

Matrix ensemble_action(const radial::Multipoles& coulomb, const Channel& channel) {
  const Team& team = channel.division.team;
  const std::vector<int> counts = present_angular_momenta(coulomb.mesh(), channel);
  TileWorker worker(coulomb, channel);
  std::vector<double> cost(counts.size());
  std::ranges::transform(counts, cost.begin(), [&](int count) { return worker.products(count, false); });
  Transposer transposer(coulomb.mesh(), channel, counts);
  for (const ExchangeRound& round : plan_exchange(cost, team.size)) {
    transposer.fetch(round.elements);
    for (const auto& [inner, outer] : round.tiles[team.rank])
      worker.add(transposer[inner], transposer[outer], counts[inner]);
    transposer.release(round.released);
  }
  return std::move(transposer).action();
}

double exchange_operations(const radial::Multipoles& coulomb, const Channel& channel) {
  const std::vector<int> counts = present_angular_momenta(coulomb.mesh(), channel);
  const TileWorker worker(coulomb, channel);
  double products = 0;
  for (std::size_t e = 0; e < counts.size(); ++e)
    products += worker.products(counts[e], true) +
                static_cast<double>(counts.size() - 1 - e) * worker.products(counts[e], false);
  return 2 * products;
}

}  // namespace highz::scf
