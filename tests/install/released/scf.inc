// The headers of highz::scf in version 0.1, each with its types, constants and free functions.

#include <highz/scf/wavefunction.hpp>
namespace released::scf_wavefunction {
using highz::scf::Spin, highz::scf::Orbital, highz::scf::Wavefunction, highz::scf::ProfileOptions;
}
namespace highz::scf {
inline void keep_wavefunction() {
  CALL(scf::gather_on_first, void(Wavefunction&, const Team&));
  CALL(scf::profile, density::Profile(const Wavefunction&, const ProfileOptions&));
  CALL(scf::nucleus, density::Nucleus(const Wavefunction&, double, const ProfileOptions&));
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
  CALL(scf::solve, Solution(const atom::Atom&, const Options&));
  CALL(scf::validate, void(const atom::Atom&, const Options&));
  CALL(scf::solve, Solution(const CentralField&, const Options&));
  CALL(scf::lowest_empty_levels, std::vector<EmptyLevel>(const Solution&, const Team&));
  CALL(scf::estimate_cost, Cost(const atom::Atom&, const Options&));
}
}  // namespace highz::scf

extern "C" int link_scf() {
  highz::scf::keep_wavefunction();
  highz::scf::keep_solve();
  return link_atom() + link_functionals();
}
