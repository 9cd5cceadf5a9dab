#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "highz/radial/eigenstates.hpp"
#include "highz/scf/solve.hpp"

namespace highz::scf {

std::vector<EmptyLevel> lowest_empty_levels(const Solution& solution, const Team& team) {
  // Levels that agree to this fraction are degenerate, as those of one n are without interaction.
  constexpr double degenerate = 1e-6;
  std::map<int, std::set<int>> occupied;
  for (const Orbital& orbital : solution.orbitals) occupied[orbital.l].insert(orbital.n);
  std::vector<radial::QuantumNumbers> levels;
  for (int l = 0, last = occupied.rbegin()->first + 1; l <= last; ++l) {
    int n = l + 1;
    while (occupied[l].contains(n)) ++n;
    levels.push_back({n, l});
  }

  const radial::Mesh& mesh = solution.mesh;
  const Array electrostatic =
      solution.background_potential + solution.hartree_potential - solution.atom.z * mesh.inverse_r();
  // Empty levels reach farther than the occupied ones, into the Coulomb tail of the potential: forty times as far will
  // do.
  const double end = mesh.edges().back();
  std::vector<double> edges = mesh.edges();
  for (int i = 0; i < 8; ++i) edges.push_back(1.6 * edges.back());
  const radial::Mesh wide(std::move(edges));
  std::vector<EmptyLevel> result;
  if (solution.xc_potential.empty()) return result;
  for (const auto [n, l] : levels) result.push_back({n, l, 0});
  for (std::size_t spin = 0; spin < solution.xc_potential.size(); ++spin) {
    double highest = -std::numeric_limits<double>::infinity();
    for (const Orbital& orbital : solution.orbitals)
      if ((spin == 0 ? orbital.up : orbital.down) > 0) highest = std::max(highest, orbital.energy);
    // For a spin without electrons, many functionals have no meaningful potential.
    if (std::isinf(highest)) continue;
    const Array inside = electrostatic + solution.xc_potential[spin];
    Array v = inside[mesh.size() - 1] * end * wide.inverse_r();
    v.head(mesh.size()) = inside;
    const Array energy = radial::eigenstates(wide, v, levels, {}, team).energy;
    for (Index a = 0; a < energy.size(); ++a) {
      result[a].energy = std::min(result[a].energy, energy[a]);
      if (energy[a] < highest * (1 + degenerate)) result[a].below_own_spin = true;
    }
  }
  return result;
}

}  // namespace highz::scf
