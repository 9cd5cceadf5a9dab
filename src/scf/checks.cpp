#include "scf/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "highz/core/error.hpp"

namespace highz::scf {
namespace {

// Relative to the largest value of an orbital. Below `noise` its sign means nothing. Exchange gives an inner orbital a
// faint tail of either sign, which can reach the size of a small outermost lobe; between the two bounds both count.
constexpr double orbital_noise = 1e-7;
constexpr double smallest_lobe = 1e-4;
constexpr double largest_tail = 3e-2;

/// The changes of sign inside the last point at which the orbital exceeds `tail`.
int count_nodes(const Array& p, double tail) {
  const double largest = p.abs().maxCoeff();
  Index end = p.size();
  while (std::abs(p[end - 1]) < tail * largest) --end;
  int nodes = 0;
  double lobe = 0;
  for (const double value : p.head(end)) {
    if (std::abs(value) < orbital_noise * largest) continue;
    if (value * lobe < 0) ++nodes;
    lobe = value;
  }
  return nodes;
}

/// A number for every level, from a function of the orbital and its quantum numbers.
template <class Measure>
Array for_every_level(const Channel& channel, Measure measure) {
  Array values(channel.states.p.cols());
  for (Index i = 0; i < values.size(); ++i) values[i] = measure(channel.states.p.col(i), channel.own_levels()[i]);
  return channel.from_all(values);
}

}  // namespace

void require_bound(const Channels& channels) {
  for (const Channel& channel : channels) {
    if (!(channel.occupation > 0).any() || channel.states.energy[channel.homo()] < 0) continue;
    const auto [n, l] = channel.levels[channel.homo()];
    throw ConvergenceError(
        fmt::format("the {} level is not bound with this method: its energy is not below 0", atom::shell_name(n, l)));
  }
}

void require_nodes(const Channels& channels) {
  for (const Channel& channel : channels) {
    const Array nodes = for_every_level(channel, [](const Array& p, radial::QuantumNumbers level) {
      return std::clamp(level.n - level.l - 1, count_nodes(p, largest_tail), count_nodes(p, smallest_lobe));
    });
    for (Index a = 0; a < channel.size(); ++a) {
      const auto [n, l] = channel.levels[a];
      if (channel.occupation[a] > 0 && nodes[a] != n - l - 1)
        throw ConvergenceError(fmt::format("the iteration found another state: the number of nodes of {} is {}, not {}",
                                           atom::shell_name(n, l), nodes[a], n - l - 1));
    }
  }
}

std::optional<radial::QuantumNumbers> confined_level(const radial::Mesh& mesh, const Channels& channels) {
  // A wall at R raises a level by about −R dε/dR = R P′(R)²/2 or less. This part of the level is harmless.
  constexpr double harmless = 1e-11;
  constexpr int order = radial::Mesh::order;
  const Vector end_slope = radial::Mesh::differentiation().row(order) * (2 / mesh.width(mesh.elements() - 1));
  for (const Channel& channel : channels) {
    const Array rise = for_every_level(channel, [&](const Vector& p, radial::QuantumNumbers /*level*/) {
      return mesh.edges().back() * std::pow(end_slope.dot(p.tail(order + 1)), 2) / 2;
    });
    // A wall at the end of a centrifugal barrier cannot be moved, and may change the sum of the levels by that part.
    const Array rise_at_barrier = for_every_level(channel, [&](const Vector& p, radial::QuantumNumbers /*level*/) {
      Index wall = mesh.size() - 1;
      while (p[wall - 1] == 0) --wall;
      const double slope = p[wall - 1] / (mesh.r()[wall] - mesh.r()[wall - 1]);
      return wall < mesh.size() - 1 ? mesh.r()[wall] * slope * slope / 2 : 0.0;
    });
    const double all_levels = std::abs((channel.occupation * channel.states.energy).sum());
    for (Index a = 0; a < channel.size(); ++a)
      if (channel.occupation[a] > 0 && (rise[a] > harmless * std::abs(channel.states.energy[a]) ||
                                        channel.occupation[a] * rise_at_barrier[a] > harmless * all_levels))
        return channel.levels[a];
  }
  return std::nullopt;
}

double virial_sum(const radial::Mesh& mesh, const Channels& channels, double z, const Array& background, double kinetic,
                  double scaling_derivative) {
  const Array r_times_slope = z * mesh.inverse_r() + mesh.r() * mesh.derivative(background);
  return 2 * kinetic - (mesh.weights() * total_density(channels) * r_times_slope).sum() + scaling_derivative;
}

}  // namespace highz::scf
