#include "scf/thomas_fermi.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace highz::scf {
namespace {

/// Below this Z, Madelung order is within a subshell or two of the ground state.
constexpr int first_heavy_z = 500;

/// An ion that lacks more than about its outermost shells fills in another order.
bool follows_thomas_fermi(const atom::Atom& atom) {
  return atom.z >= first_heavy_z && std::abs(atom.charge()) <= std::sqrt(atom.z);
}

/// The phase ∫ k dr/π at zero energy, with k² = 2Zφ/r − (l + ½)²/r². A level with ν nodes is bound if this exceeds ν +
/// ½.
double phase_at_threshold(double z, int l) {
  constexpr double step = 0.02;  // in ln x
  constexpr int steps = 750;     // to either side of x = 1
  const double scale = 2 * thomas_fermi_length * std::cbrt(z * z);
  static const Array x_phi = Array::NullaryExpr(2 * steps, [](Index i) {
    const double x = std::exp(static_cast<double>(i - steps) * step);
    return x * thomas_fermi_screening(x);
  });
  return step / pi * (scale * x_phi - (l + 0.5) * (l + 0.5)).max(0).sqrt().sum();
}

}  // namespace

// The fit of Latter, Phys. Rev. 99, 510 (1955).
double thomas_fermi_screening(double x) {
  const double y = std::sqrt(x);
  return 1 / (1 + y * (0.02747 + y * (1.243 + y * (-0.1486 + y * (0.2302 + y * (0.007298 + y * 0.006944))))));
}

atom::Atom near_ground_state(const atom::Atom& atom) {
  if (!follows_thomas_fermi(atom)) return atom;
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

bool is_near_ground_state(const atom::Atom& atom) {
  if (!follows_thomas_fermi(atom)) return false;
  // Madelung order puts several times this part of the electrons elsewhere.
  constexpr double few = 0.015;
  const atom::Configuration bound = near_ground_state(atom).shells;
  double elsewhere = 0;
  for (const atom::Shell& shell : atom.shells)
    if (std::ranges::none_of(bound, [&](const atom::Shell& b) { return b.n == shell.n && b.l == shell.l; }))
      elsewhere += shell.occupation;
  return elsewhere < few * atom.z;
}

}  // namespace highz::scf
