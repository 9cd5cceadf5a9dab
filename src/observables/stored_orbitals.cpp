#include "observables/stored_orbitals.hpp"

#include <utility>
#include <vector>

#include "scf/exchange/open_shells.hpp"
#include "scf/methods.hpp"

namespace highz::observables {

scf::Wavefunction stored_wavefunction(const record::Record& atom, const scf::Options& options) {
  const record::Record& table = atom.at("orbitals");
  const Array r = table.array("node"), p = table.array("P"), n = table.array("n"), l = table.array("l");
  const Array up = table.array("occupation_up"), down = table.array("occupation_down"), energy = table.array("energy");
  std::vector<double> edges;
  for (Index node = 0; node < r.size(); node += radial::Mesh::order) edges.push_back(r[node]);
  const bool polarized = atom.text("spin") == "polarized";
  scf::Wavefunction wavefunction{.mesh = radial::Mesh(std::move(edges)),
                                 .spin = polarized ? scf::Spin::polarized : scf::Spin::restricted};
  atom::Configuration shells;
  for (Index a = 0; a < n.size(); ++a) {
    const scf::Orbital& orbital = wavefunction.orbitals.emplace_back(scf::Orbital{
        static_cast<int>(n[a]), static_cast<int>(l[a]), up[a], down[a], energy[a], p.segment(a * r.size(), r.size())});
    shells.push_back({orbital.n, orbital.l, orbital.occupation()});
  }
  if (scf::traits_of(options).exact_exchange)
    wavefunction.open_shell_energy = polarized ? scf::self_interaction_correction(wavefunction.orbitals)
                                               : atom::open_shell_energy(shells, options.term);
  return wavefunction;
}

}  // namespace highz::observables
