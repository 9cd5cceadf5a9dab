#include "channel.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "highz/core/error.hpp"

namespace highz::scf {
namespace {

Channel make_channel(const std::vector<Orbital>& orbitals, const std::vector<atom::SlaterIntegral>& terms, int spins,
                     Index nodes, const Division& division, double (*occupation)(const Orbital&)) {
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
  for (const atom::SlaterIntegral& term : terms)
    if (place[term.a] >= 0 && place[term.b] >= 0)
      channel.open_shell_energy.push_back({place[term.a], place[term.b], term.k, term.exchange, term.coefficient});
  return channel;
}

}  // namespace

Index Channel::homo() const {
  Index highest = 0;
  (occupation > 0).select(states.energy, -std::numeric_limits<double>::infinity()).maxCoeff(&highest);
  return highest;
}

std::vector<Channel::Range> Channel::ranges() const {
  std::vector<Range> result(max_l() + 1, Range{0, 0});
  for (Index a = size() - 1; a >= 0; --a) result[levels[a].l] = {a, result[levels[a].l].count + 1};
  return result;
}

Channel::Range Channel::share(int member) const {
  const auto holder = [&](radial::QuantumNumbers level) { return division.holder(level); };
  const auto first = std::ranges::lower_bound(levels, member, {}, holder);
  return {first - levels.begin(), std::ranges::upper_bound(levels, member, {}, holder) - first};
}

Array Channel::from_all(const Array& own_values) const {
  Array values = Array::Zero(size());
  values.segment(own().first, own().count) = own_values;
  team().add_up(values);
  return values;
}

Matrix Channel::borrow(const std::vector<Index>& wanted) const {
  Matrix p(states.p.rows(), wanted.size());
  if (wanted.empty()) return p;
  const auto columns_of = [&](int member) {
    const Index first = std::ranges::lower_bound(wanted, share(member).first) - wanted.begin();
    return Range{first, std::ranges::lower_bound(wanted, share(member).end()) - wanted.begin() - first};
  };
  const Range mine = columns_of(team().rank);
  for (Index i = mine.first; i < mine.end(); ++i) p.col(i) = states.p.col(wanted[i] - own().first);
  Team::Mail mail;
  for (const int member : team().others()) {
    const Range theirs = columns_of(member);
    mail.send(member, p.data() + mine.first * p.rows(), mine.count * p.rows());
    mail.receive(member, p.data() + theirs.first * p.rows(), theirs.count * p.rows());
  }
  team().deliver(mail);
  return p;
}

Array Channel::sum_of_squares(const Array& factors) const {
  Array sum = Array::Zero(states.p.rows());
  const auto [first, count] = own();
  for (Index a = 0; a < count; ++a) sum += factors[first + a] * states.p.col(a).array().square();
  team().add_up(sum);
  return sum;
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

void drop_orbitals(Channels& channels) {
  for (Channel& channel : channels) channel.states.p.resize(0, 0);
}

Array overlaps(const radial::Mesh& mesh, const Matrix& a, const Matrix& b) {
  Array result(a.cols());
  for (Index i = 0; i < a.cols(); ++i) result[i] = (mesh.weights() * a.col(i).array() * b.col(i).array()).sum();
  return result;
}

void find_eigenstates(const radial::Mesh& mesh, const Array& v, Channel& channel) {
  const Channel::Range own = channel.own();
  radial::Eigenstates& states = channel.states;
  if (states.kinetic.size() > 0) states.kinetic = channel.own(states.kinetic);
  // A caller may go on after a failure, so all members must have it.
  bool failed = false;
  try {
    states =
        radial::eigenstates(mesh, v, {channel.levels.begin() + own.first, channel.levels.begin() + own.end()}, states);
  } catch (const ConvergenceError&) {
    failed = true;
  }
  if (channel.team().total(failed ? 1 : 0) > 0) throw ConvergenceError("an eigenstate of the potential was not found");
  states.energy = channel.from_all(states.energy);
  states.kinetic = channel.from_all(states.kinetic);
}

Channels make_channels(const std::vector<Orbital>& orbitals, const std::vector<atom::SlaterIntegral>& terms, Spin spin,
                       Index nodes, const Division& division) {
  Channels channels;
  const auto add = [&](int spins, double (*occupation)(const Orbital&)) {
    channels.push_back(make_channel(orbitals, terms, spins, nodes, division, occupation));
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
