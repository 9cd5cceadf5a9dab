#include "rpa/field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "highz/core/error.hpp"

namespace highz::rpa {
namespace {

/// Where every orbital has fallen to this part of its peak, a wall changes the polarizability by less than 1e-8.
constexpr double orbital_at_wall = 1e-6;

double wall_radius(const Field& field) {
  const Eigen::ArrayXXd size = field.orbitals.p.array().abs();
  const Array largest = (size.rowwise() / size.colwise().maxCoeff()).rowwise().maxCoeff();
  Index node = largest.size() - 1;
  while (largest[node - 1] < orbital_at_wall) --node;
  return field.mesh.r()[node];
}

}  // namespace

Array Field::radial_density() const {
  Array density = Array::Zero(mesh.size());
  for (Index a = 0; a < orbitals.p.cols(); ++a) density += (4 * shells[a].l + 2) * orbitals.p.col(a).array().square();
  return density;
}

double Field::core_radius() const { return z > 0 ? 1.0 / z : 1 / std::sqrt(2 * std::abs(homo() - v[0])); }

void check_closed(const atom::Configuration& shells) {
  for (const atom::Shell& shell : shells)
    if (!shell.closed() && shell.occupation != 0)
      throw InputError(fmt::format("the RPA needs closed subshells, but one with l = {} holds {:.6g} of {} electrons",
                                   shell.l, shell.occupation, shell.capacity()));
}

Field field_of(const scf::Solution& solution) {
  check_closed(solution.atom.shells);
  if (solution.xc_potential.empty()) throw InputError("the RPA needs the orbitals of a local potential");
  std::vector<radial::QuantumNumbers> shells;
  for (const atom::Shell& shell : solution.atom.shells)
    if (shell.closed()) shells.push_back({shell.n, shell.l});
  std::ranges::sort(shells, {}, [](radial::QuantumNumbers shell) { return std::pair(shell.l, shell.n); });
  return {solution.atom.z, solution.mesh,
          solution.background_potential + solution.hartree_potential + solution.xc_potential.front(), shells};
}

// The edges lie at equal steps of ∫ hypot(|k| dr/phase, dx/width), with the wave number k of the highest level.
radial::Mesh own_mesh(const Field& field, ElementSize size) {
  constexpr int steps = 2000;
  // An element resolves this many e-foldings of a decay as well as one radian of a wave.
  constexpr double decay_per_radian = 1.6;
  const double core = field.core_radius();
  const double dx = std::log1p(wall_radius(field) / core) / steps;
  const Array r = core * (Array::LinSpaced(steps + 1, 0, steps * dx).exp() - 1);
  const Array middle = (r.head(steps) + r.tail(steps)) / 2;
  const Array k_squared = 2 * (field.homo() + field.z / (middle + core) - field.mesh.interpolate(field.v, middle));
  std::vector<double> count{0};
  for (Index i = 0; i < steps; ++i) {
    const double k = std::sqrt(std::abs(k_squared[i])) / (k_squared[i] < 0 ? decay_per_radian : 1);
    count.push_back(count.back() + std::hypot(k * (r[i + 1] - r[i]) / size.phase, dx / size.width));
  }
  const int elements = std::max(static_cast<int>(std::lround(count.back())), 2);
  std::vector<double> edges{0};
  for (int e = 1; e <= elements; ++e) {
    const double target = count.back() * e / elements;
    const Index above = std::lower_bound(count.begin(), count.end() - 1, target) - count.begin();
    edges.push_back(std::lerp(r[above - 1], r[above], (target - count[above - 1]) / (count[above] - count[above - 1])));
  }
  return radial::Mesh(std::move(edges));
}

Array potential_on(const Field& field, const radial::Mesh& mesh) {
  return field.mesh.interpolate(field.v, mesh.r().min(field.mesh.edges().back()));
}

Gap gap_of(const Field& field) {
  // Levels that agree to this fraction are degenerate, as those of one n are without interaction.
  constexpr double degenerate = 1e-7;
  const Array potential = field.potential();
  Gap gap{std::numeric_limits<double>::infinity(), 0};
  // The empty levels of each l up to the first above the occupied ones, and each l up to the first that lies above.
  for (int l = 0, below = 1; l <= field.l_max() + 1 || below > 0; ++l) {
    below = 0;
    for (int n = l + 1;; ++n) {
      if (std::ranges::count(field.shells, radial::QuantumNumbers{n, l}) > 0) continue;
      const double empty = radial::eigenstates(field.mesh, potential, {{n, l}}).energy[0];
      const double distance = (field.orbitals.energy - empty).abs().minCoeff();
      if (distance < degenerate * std::abs(empty))
        throw InputError(fmt::format("the RPA needs a gap, but the empty level {} is degenerate with an occupied one",
                                     atom::shell_name(n, l)));
      gap.width = std::min(gap.width, distance);
      if (empty > field.homo()) break;
      gap.inversion = std::max(gap.inversion, field.homo() - empty);
      ++below;
    }
  }
  return gap;
}

}  // namespace highz::rpa
