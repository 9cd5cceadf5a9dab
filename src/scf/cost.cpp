#include <cmath>

#include "scf/methods.hpp"

namespace highz::scf {

Cost estimate_cost(const atom::Atom& atom, const Options& options) {
  // Shells grow as N^{2/3} and nodes as N^{1/3}; the coefficients fit the timings in docs/results/performance.md.
  const Traits traits = traits_of(options);
  const double spins = resolved_spin(atom, options, traits) == Spin::polarized ? 2 : 1;
  const double shells = spins * static_cast<double>(atom.shells.size());
  const double nodes = options.refinement * (160 + 20 * std::cbrt(atom.electrons()));
  const double exchange = traits.exact_exchange ? 1 : 0.3;
  const double searches = !options.aufbau ? 1 : traits.exact_exchange ? 60 : 3;
  return {.seconds = searches * (0.005 + 1e-8 * exchange * shells * nodes * nodes + 2e-6 * shells * nodes),
          .bytes = 3e7 + 8 * (traits.nonlocal ? 50 : 8) * shells * nodes};
}

}  // namespace highz::scf
