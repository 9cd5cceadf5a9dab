#include "scf/thomas_fermi.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace highz::scf {
namespace {

/// Below this Z, Madelung order is within a subshell or two of the ground state.
constexpr int first_heavy_z = 500;

/// The phase ∫ k dr/π at zero energy, with k² = 2Zφ/r − (l + ½)²/r². A level with ν nodes is bound if this exceeds ν +
/// ½.
double phase_at_threshold(double z, int l) {
  constexpr double step = 0.01;  // in ln x
  constexpr int steps = 1500;    // to either side of x = 1
  const double scale = 2 * thomas_fermi_length * std::cbrt(z * z);
  double phase = 0;
  for (int i = -steps; i < steps; ++i) {
    const double x = std::exp(i * step);
    phase += step * std::sqrt(std::max(scale * x * thomas_fermi_screening(x) - (l + 0.5) * (l + 0.5), 0.0));
  }
  return phase / pi;
}

}  // namespace

// The fit of Latter, Phys. Rev. 99, 510 (1955).
double thomas_fermi_screening(double x) {
  const double y = std::sqrt(x);
  return 1 / (1 + y * (0.02747 + y * (1.243 + y * (-0.1486 + y * (0.2302 + y * (0.007298 + y * 0.006944))))));
}

atom::Atom near_ground_state(const atom::Atom& atom) {
  // An ion that lacks more than about its outermost shells fills in another order.
  if (atom.z < first_heavy_z || std::abs(atom.charge()) > std::sqrt(atom.z)) return atom;
  std::vector<std::pair<double, atom::Shell>> by_missing_phase;
  for (int l = 0; l <= atom::max_l; ++l) {
    const double phase = phase_at_threshold(atom.z, l);
    if (phase == 0) break;
    for (int nodes = 0; nodes < phase + 2; ++nodes) by_missing_phase.push_back({nodes - phase, {nodes + l + 1, l}});
  }
  std::ranges::sort(by_missing_phase, {}, [](const auto& entry) { return entry.first; });
  atom::Atom filled{.z = atom.z};
  double left = atom.electrons();
  for (auto [missing, shell] : by_missing_phase) {
    if (left <= 0) break;
    shell.occupation = std::min<double>(left, shell.capacity());
    left -= shell.occupation;
    filled.shells.push_back(shell);
  }
  std::ranges::sort(filled.shells, {}, [](const atom::Shell& shell) { return std::pair(shell.n, shell.l); });
  return filled;
}

}  // namespace highz::scf
