#include "scf/channel.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/radial/banded.hpp"
#include "radial/bound_states.hpp"

namespace highz::scf {
namespace {

Channel make_channel(const std::vector<Orbital>& orbitals, const std::vector<atom::SlaterIntegral>& integrals,
                     int spins, Index nodes, const Division& division, double (*occupation)(const Orbital&)) {
  std::vector<int> order;
  for (int i = 0; std::cmp_less(i, orbitals.size()); ++i)
    if (occupation(orbitals[i]) > 0) order.push_back(i);
  std::ranges::sort(order, {}, [&](int i) { return std::pair(orbitals[i].l, orbitals[i].n); });

  Channel channel{.spins = spins, .occupation = Array(order.size()), .division = division};
  std::vector<int> place(orbitals.size(), -1);
  for (int a = 0; std::cmp_less(a, order.size()); ++a) {
    const Orbital& orbital = orbitals[order[a]];
    place[order[a]] = a;
    channel.levels.push_back({orbital.n, orbital.l});
    channel.occupation[a] = occupation(orbital);
  }
  const Channel::Range own = channel.own();
  channel.states.p.resize(nodes, own.count);
  for (Index a = 0; a < own.count; ++a) channel.states.p.col(a) = orbitals[order[own.first + a]].p;
  for (const atom::SlaterIntegral& integral : integrals)
    if (place[integral.a] >= 0 && place[integral.b] >= 0)
      channel.open_shell_energy.push_back(
          {place[integral.a], place[integral.b], integral.k, integral.exchange, integral.coefficient});
  return channel;
}

}  // namespace

Index Channel::homo() const {
  Index highest = 0;
  (occupation > 0).select(states.energy, -std::numeric_limits<double>::infinity()).maxCoeff(&highest);
  return highest;
}

std::optional<radial::QuantumNumbers> Channel::hole() const {
  for (Index a = 0; a < size(); ++a) {
    const auto [n, l] = levels[a];
    const radial::QuantumNumbers below{n - 1, l};
    const double electrons_below = a > 0 && levels[a - 1] == below ? occupation[a - 1] : 0;
    if (below.n > l && electrons_below < occupation[a]) return below;
  }
  return std::nullopt;
}

std::vector<Channel::Range> Channel::ranges() const {
  std::vector<Range> result(max_l() + 1, Range{0, 0});
  for (Index a = size() - 1; a >= 0; --a) result[levels[a].l] = {a, result[levels[a].l].count + 1};
  return result;
}

Array Channel::sum_of_squares(const Array& factors) const {
  Array sum = Array::Zero(states.p.rows());
  const auto [first, count] = own();
  for (Index a = 0; a < count; ++a) sum += factors[first + a] * states.p.col(a).array().square();
  return total(sum);
}

Array Channel::sum_of_products(const Matrix& columns) const {
  Array sum = Array::Zero(states.p.rows());
  const Array q = own(occupation);
  for (Index a = 0; a < q.size(); ++a) sum += q[a] * states.p.col(a).array() * columns.col(a).array();
  return total(sum);
}

Array Channel::projections(const radial::Mesh& mesh, const Matrix& columns) const {
  return from_all(overlaps(mesh, states.p, columns));
}

Array Channel::means(const radial::Mesh& mesh, const Array& v) const {
  const Array weighted = mesh.weights() * v;
  Array result(states.p.cols());
  for (Index a = 0; a < result.size(); ++a) result[a] = (weighted * states.p.col(a).array().square()).sum();
  return from_all(result);
}

Array total_density(const Channels& channels) {
  Array density = channels[0].density();
  if (channels.size() > 1) density += channels[1].density();
  return density;
}

double highest_level(const Channels& channels) {
  double highest = -std::numeric_limits<double>::infinity();
  for (const Channel& channel : channels)
    if ((channel.occupation > 0).any()) highest = std::max(highest, channel.states.energy[channel.homo()]);
  return highest;
}

int max_l(const Channels& channels) { return std::max(channels.front().max_l(), channels.back().max_l()); }

Array overlaps(const radial::Mesh& mesh, const Matrix& a, const Matrix& b) {
  Array result(a.cols());
  for (Index i = 0; i < a.cols(); ++i) result[i] = (mesh.weights() * a.col(i).array() * b.col(i).array()).sum();
  return result;
}

Matrix hamiltonian_action(const radial::Mesh& mesh, const Array& v, const Channel& channel) {
  const Matrix& p = channel.states.p;
  Matrix action = radial::kinetic_action(mesh, p);
  for (Index i = 0; i < p.cols(); ++i)
    action.col(i).array() += (v + radial::centrifugal(mesh, channel.own_levels()[i].l)) * p.col(i).array();
  return action;
}

void find_eigenstates(const radial::Mesh& mesh, const Array& v, Channel& channel) {
  const std::span levels = channel.own_levels();
  radial::Eigenstates& states = channel.states;
  if (states.kinetic.size() > 0) states.kinetic = channel.own(states.kinetic);
  // A caller may go on after a failure, so all processes must have it.
  bool failed = false;
  try {
    const int lowest_l = channel.levels.empty() ? 0 : channel.levels.front().l;
    states = radial::bound_states(mesh, v, {levels.begin(), levels.end()}, states, lowest_l);
  } catch (const ConvergenceError&) {
    failed = true;
  }
  if (channel.total(failed ? 1.0 : 0.0) > 0) throw ConvergenceError("an eigenstate of the potential was not found");
  states.energy = channel.from_all(states.energy);
  states.kinetic = channel.from_all(states.kinetic);
}

Channels make_channels(const std::vector<Orbital>& orbitals, const std::vector<atom::SlaterIntegral>& integrals,
                       Spin spin, Index nodes, const Division& division) {
  Channels channels;
  const auto add = [&](int spins, double (*occupation)(const Orbital&)) {
    channels.push_back(make_channel(orbitals, integrals, spins, nodes, division, occupation));
  };
  if (spin == Spin::restricted) {
    add(2, [](const Orbital& orbital) { return orbital.occupation(); });
  } else {
    add(1, [](const Orbital& orbital) { return orbital.up; });
    add(1, [](const Orbital& orbital) { return orbital.down; });
  }
  return channels;
}

}  // namespace highz::scf
