#include <algorithm>
#include <map>
#include <set>

#include "highz/radial/eigenstates.hpp"
#include "highz/scf/solve.hpp"

namespace highz::scf {

std::vector<EmptyLevel> lowest_empty_levels(const Solution& solution, const Team& team) {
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
  // Empty levels reach farther than the occupied ones, into the Coulomb tail of the potential.
  const double end = mesh.edges().back();
  std::vector<double> edges = mesh.edges();
  for (int i = 0; i < 8; ++i) edges.push_back(1.6 * edges.back());
  const radial::Mesh wide(std::move(edges));
  Array lowest = Array::Zero(std::ssize(levels));
  for (const Array& xc : solution.xc_potential) {
    Array v = (electrostatic + xc)[mesh.size() - 1] * end * wide.inverse_r();
    v.head(mesh.size()) = electrostatic + xc;
    lowest = lowest.min(radial::eigenstates(wide, v, levels, {}, team).energy);
  }
  std::vector<EmptyLevel> result;
  for (Index a = 0; a < lowest.size() && !solution.xc_potential.empty(); ++a)
    result.push_back({levels[a].n, levels[a].l, lowest[a]});
  return result;
}

}  // namespace highz::scf
