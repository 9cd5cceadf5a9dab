#include "scf/exchange/open_shells.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace highz::scf {

std::vector<atom::SlaterIntegral> self_interaction_correction(const std::vector<Orbital>& orbitals) {
  std::vector<atom::SlaterIntegral> integrals;
  for (int a = 0; std::cmp_less(a, orbitals.size()); ++a) {
    const int l = orbitals[a].l;
    const double q = orbitals[a].occupation();
    if (l == 0 || q == 2 * l + 1) continue;
    // The ensemble has ½q² [F⁰ − Σ_k (l l k; 0 0 0)² F^k]; a pair of electrons has (2l + 1)/2l times the bracket.
    const double whole = std::floor(q);
    const double pairs = whole * (whole - 1) / 2 + (q - whole) * whole;
    const double excess = pairs * (2 * l + 1) / (2 * l) - q * q / 2;
    for (int k = 0; k <= 2 * l; k += 2)
      integrals.push_back({a, a, k, false, excess * ((k == 0 ? 1 : 0) - atom::three_j_squared(l, l, k))});
  }
  return integrals;
}

OpenShells::OpenShells(const radial::Multipoles& coulomb, const Channel& channel)
    : coulomb_(coulomb), channel_(channel) {
  std::set<Index> involved;
  for (const atom::SlaterIntegral& integral : channel.open_shell_energy) involved.insert({integral.a, integral.b});
  for (Index a = 0; a < channel.size(); ++a)
    if (channel.occupation[a] < channel.capacity(a)) involved.insert(a);
  levels_.assign(involved.begin(), involved.end());
  p_ = channel.orbitals(levels_);
}

Index OpenShells::column(Index level) const { return std::ranges::lower_bound(levels_, level) - levels_.begin(); }

void OpenShells::add_action(Matrix& action) const {
  const Channel::Range own = channel_.own();
  for (const atom::SlaterIntegral& integral : channel_.open_shell_energy) {
    for (const auto& [a, b] : {std::pair(integral.a, integral.b), std::pair(integral.b, integral.a)}) {
      if (!own.contains(a)) continue;
      const auto self = p_.col(column(a)).array();
      const auto other = p_.col(column(b)).array();
      const Array v = coulomb_.potential(integral.k, (integral.exchange ? self : other) * other);
      action.col(a - own.first).array() +=
          integral.coefficient / channel_.occupation[a] * v * (integral.exchange ? other : self);
    }
  }
}

double OpenShells::curvature(Index a, Index b) const {
  // In radians. The curvature only scales a step of the iteration, so a few digits do.
  constexpr double step = 0.02;
  const auto energy = [&](double angle) {
    Matrix p = p_;
    p.col(column(a)) = std::cos(angle) * p_.col(column(a)) + std::sin(angle) * p_.col(column(b));
    p.col(column(b)) = std::cos(angle) * p_.col(column(b)) - std::sin(angle) * p_.col(column(a));
    double sum = 0;
    for (const atom::SlaterIntegral& integral : channel_.open_shell_energy) {
      const auto first = p.col(column(integral.a)).array();
      const auto second = p.col(column(integral.b)).array();
      const Array v = coulomb_.potential(integral.k, (integral.exchange ? first : second) * second);
      sum +=
          integral.coefficient * (coulomb_.mesh().weights() * first * (integral.exchange ? second : first) * v).sum();
    }
    return sum;
  };
  return (energy(step) - 2 * energy(0) + energy(-step)) / (step * step);
}

}  // namespace highz::scf
