#include "scf/occupations/aufbau.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

namespace highz::scf {
namespace {

/// Far more moves of electrons between two levels than one step needs; the next step goes on where they end.
constexpr int max_moves = 20000;
/// Levels that differ by less, in hartree, have met.
constexpr double level_round_off = 1e-13;
/// Screening can cancel the repulsion that stops a move. This much, in hartree per electron, is always kept.
constexpr double least_curvature = 1e-4;

/// A value for each level of each channel, in a row.
template <class Values>
Array in_a_row(const Channels& channels, Values values) {
  Array all(channels.front().size() + (channels.size() > 1 ? channels.back().size() : 0));
  all.head(channels.front().size()) = values(0);
  if (channels.size() > 1) all.tail(channels.back().size()) = values(1);
  return all;
}

Array capacities(const Channels& channels) {
  return in_a_row(channels, [&](int s) {
    return Array::NullaryExpr(channels[s].size(), [&channel = channels[s]](Index a) { return channel.capacity(a); });
  });
}

/// Gives a channel with more levels the orbitals that are known. The others are zero.
void copy_as_guess(const Channel& from, Channel& to) {
  to.states = {Array::Zero(to.size()), Array::Zero(to.size()), Matrix::Zero(from.states.p.rows(), to.own().count)};
  const Channel::Range known = from.own();
  const Index first = to.own().first;
  for (Index a = 0, b = 0; a < from.size(); ++a) {
    while (to.levels[b] != from.levels[a]) ++b;
    to.states.kinetic[b] = from.states.kinetic[a];
    if (known.contains(a)) to.states.p.col(b - first) = from.states.p.col(a - known.first);
  }
}

/// How the levels move when the potential changes, or when one of them gains an electron.
class LevelShifts {
 public:
  LevelShifts(const radial::Multipoles& coulomb, const Dielectric& dielectric, const Channels& channels)
      : coulomb_(coulomb), dielectric_(dielectric), channels_(channels) {}

  Array of_potential(const Matrix& bare) const {
    const Matrix change = dielectric_.screened(bare);
    return in_a_row(channels_, [&](int s) { return channels_[s].means(coulomb_.mesh(), change.col(s)); });
  }

  /// The Hartree potential of one electron in a level, for each channel.
  Matrix potential(Index level) const {
    const Index first = channels_.front().size();
    const Array p = level < first ? channels_.front().orbitals({level}) : channels_.back().orbitals({level - first});
    return coulomb_.potential(0, p.square()).replicate(1, static_cast<Index>(channels_.size()));
  }

  const Array& of_electron(Index level) {
    if (!known_.contains(level)) known_[level] = of_potential(potential(level));
    return known_[level];
  }

 private:
  const radial::Multipoles& coulomb_;
  const Dielectric& dielectric_;
  const Channels& channels_;
  std::map<Index, Array> known_;
};

}  // namespace

bool add_empty_levels(Channels& channels) {
  bool added = false;
  for (Channel& channel : channels) {
    // For each l: the highest n that is needed, and the occupation of each n.
    std::map<int, int> top{{0, 1}};
    std::map<std::pair<int, int>, double> levels;
    for (Index a = 0; a < channel.size(); ++a) {
      const auto [n, l] = channel.levels[a];
      levels[{l, n}] = channel.occupation[a];
      if (channel.occupation[a] == 0) continue;
      top[l] = std::max(top[l], n + 1);
      for (int lower = 0; lower <= l + 1; ++lower) top.try_emplace(lower, lower + 1);
    }
    for (const auto& [l, last] : top)
      for (int n = l + 1; n <= last; ++n) levels.try_emplace({l, n}, 0.0);
    if (std::ssize(levels) == channel.size()) continue;
    added = true;
    Channel larger{.spins = channel.spins, .occupation = Array(levels.size()), .division = channel.division};
    for (const auto& [key, occupation] : levels) {
      larger.occupation[larger.size()] = occupation;
      larger.levels.push_back({key.second, key.first});
    }
    if (channel.has_orbitals()) copy_as_guess(channel, larger);
    channel = std::move(larger);
  }
  return added;
}

Vector occupations(const Channels& channels) {
  return in_a_row(channels, [&](int s) { return channels[s].occupation; });
}

void set_occupations(Channels& channels, const Vector& values) {
  const Array allowed = values.array().max(0).min(capacities(channels));
  channels.front().occupation = allowed.head(channels.front().size());
  channels.back().occupation = allowed.tail(channels.back().size());
}

Vector refill(const radial::Multipoles& coulomb, const Dielectric& dielectric, const Channels& channels,
              double electrons, Filling filling, Matrix& residual) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  LevelShifts shifts(coulomb, dielectric, channels);
  const Array start = occupations(channels);
  Array capacity = capacities(channels);
  if (filling == Filling::within_atom) {
    const Array radius =
        in_a_row(channels, [&](int s) { return channels[s].means(coulomb.mesh(), coulomb.mesh().r()); });
    capacity = (radius > (start > 0).select(radius, 0.0).maxCoeff()).select(0.0, capacity);
  }
  Array q = start;
  Array level = in_a_row(channels, [&](int s) { return channels[s].states.energy; }) + shifts.of_potential(residual);
  const auto add = [&](Index a, double amount) {
    q[a] = amount == capacity[a] - q[a] ? capacity[a] : q[a] + amount;
    level += amount * shifts.of_electron(a);
  };

  // The energy is quadratic in the occupations; minimise it one pair of levels at a time.
  for (int move = 0; move < max_moves; ++move) {
    Index from = 0;
    Index to = 0;
    const double gain =
        (q > 0).select(level, -infinity).maxCoeff(&from) - (q < capacity).select(level, infinity).minCoeff(&to);
    const double missing = electrons - q.sum();
    if (std::abs(missing) > 1e-14 * electrons) {
      missing > 0 ? add(to, std::min(missing, capacity[to] - q[to])) : add(from, std::max(missing, -q[from]));
    } else if (gain > level_round_off) {
      const Array change = shifts.of_electron(to) - shifts.of_electron(from);
      const double curvature = std::max(change[to] - change[from], least_curvature);
      const double amount = std::min({gain / curvature, q[from], capacity[to] - q[to]});
      add(to, amount);
      add(from, -amount);
    } else {
      break;
    }
  }
  // What mixing leaves beside a whole number is round-off.
  q = ((q - q.round()).abs() < 1e-11 * electrons).select(q.round(), q);
  for (Index a = 0; a < q.size(); ++a)
    if (q[a] != start[a]) residual += (q[a] - start[a]) * shifts.potential(a);
  return q;
}

}  // namespace highz::scf
