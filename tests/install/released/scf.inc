// The headers of highz::scf in version 0.1, each with its types, constants and free functions.

#include <highz/scf/wavefunction.hpp>
namespace released::scf_wavefunction {
using highz::scf::Spin, highz::scf::Orbital, highz::scf::Wavefunction, highz::scf::ProfileOptions;
}
namespace highz::scf {
inline void keep_wavefunction() {
  keep<void(Wavefunction&, const Team&)>(scf::gather_on_first);
  keep<density::Profile(const Wavefunction&, const ProfileOptions&)>(scf::profile);
  keep<density::Nucleus(const Wavefunction&, double, const ProfileOptions&)>(scf::nucleus);
}
}  // namespace highz::scf

#include <highz/scf/options.hpp>
namespace released::scf_options {
using highz::scf::Method, highz::scf::Iteration, highz::scf::Options;
}

#include <highz/scf/solve.hpp>
namespace released::scf_solve {
using highz::scf::Energies, highz::scf::Solution, highz::scf::CentralField, highz::scf::EmptyLevel, highz::scf::Cost;
}
namespace highz::scf {
inline void keep_solve() {
  keep<Solution(const atom::Atom&, const Options&)>(scf::solve);
  keep<void(const atom::Atom&, const Options&)>(scf::validate);
  keep<Solution(const CentralField&, const Options&)>(scf::solve);
  keep<std::vector<EmptyLevel>(const Solution&, const Team&)>(scf::lowest_empty_levels);
  keep<Cost(const atom::Atom&, const Options&)>(scf::estimate_cost);
}
}  // namespace highz::scf

extern "C" int link_scf() {
  highz::scf::keep_wavefunction();
  highz::scf::keep_solve();
  return link_atom() + link_functionals();
}
