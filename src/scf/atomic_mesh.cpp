#include "scf/atomic_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "highz/core/error.hpp"
#include "scf/thomas_fermi.hpp"

namespace highz::scf {
namespace {

/// How much of an orbital one element may hold, and where the mesh ends.
struct Resolution {
  double phase;  ///< radians of its oscillation, or e-foldings of its decay
  double width;  ///< in x = ln(1 + zr)
  double decay;  ///< e-foldings of the highest level in all
};

/// Enough for three digits of the levels.
constexpr Resolution survey_resolution{.phase = 9, .width = 1.3, .decay = 10};
/// A polynomial of degree 16 follows this many radians of a wave closely enough for energies of twelve digits.
constexpr double element_phase = 6;
/// The density at the end of the mesh is e⁻⁷² of its peak, which the slow tail of the fourth-order gradient term needs.
constexpr double tail_decay = 36;

/// In radians. Hydrogen's level n = 200 needs 800, so more than this comes from a potential that has run away.
constexpr double largest_phase = 2000;

/// Edges at equal steps of ∫ hypot(|k| dr/phase, dx/width), with the wave number k of the highest level.
template <class Potential>
radial::Mesh equidistributed(double z, Potential v, double highest, Resolution resolution) {
  // The step of the integration, a small part of the narrowest element.
  constexpr double dx = 0.02;
  // An element resolves this many e-foldings of a decay as well as one radian of a wave.
  constexpr double decay_per_radian = 1.6;
  std::vector<double> elements{0};
  for (double decay = 0; decay < resolution.decay;) {
    const double r = std::expm1((static_cast<double>(elements.size()) - 0.5) * dx) / z;
    const double k_squared = 2 * (highest + z / r - v(r));
    const double phase = std::sqrt(std::abs(k_squared)) * (r + 1 / z) * dx;
    decay = k_squared < 0 ? decay + phase : 0;
    // The orbitals have no wave number above z, and a decaying tail needs less than a wave.
    const double needed = k_squared < 0 ? phase / decay_per_radian : std::min(phase, (z * r + 1) * dx);
    elements.push_back(elements.back() + std::hypot(needed / resolution.phase, dx / resolution.width));
  }
  if (!(elements.back() * resolution.phase < largest_phase))
    throw ConvergenceError("the potential has a well so deep that no mesh resolves it");
  const int count = static_cast<int>(std::ceil(elements.back()));
  std::vector<double> edges{0};
  for (int e = 1; e <= count; ++e) {
    const double target = std::min(elements.back() * e / count, elements.back());
    const auto above = std::ranges::lower_bound(elements, target);
    const double steps = static_cast<double>(above - elements.begin()) - (*above - target) / (*above - above[-1]);
    edges.push_back(std::expm1(steps * dx) / z);
  }
  return radial::Mesh(std::move(edges));
}

/// An electron sees the other N − 1, less the part `omitted`, in a cloud whose radius goes as N^{2/3}/Z, and the local
/// exchange potential of their Fermi wave number.
double screened_potential(double z, double electrons, double omitted, double r) {
  const double radius = thomas_fermi_length * std::cbrt(electrons * electrons) / z;
  if (r == 0) return 0;
  const double others = std::clamp(electrons - 1 - omitted * electrons, 0.0, z - 0.5);
  const double unscreened = thomas_fermi_screening(r / radius);
  return others * (1 - unscreened) / r - std::sqrt(2 * others * unscreened / (r + 1 / z)) / pi;
}

}  // namespace

Array thomas_fermi_potential(const atom::Atom& atom, const Array& r, bool overbind) {
  const double omitted = overbind ? 0.002 : 0;
  const double electrons = atom.electrons();
  return r.unaryExpr([&](double radius) { return screened_potential(atom.z, electrons, omitted, radius); });
}

radial::Mesh survey_mesh(const atom::Atom& atom) {
  // No level lies above that of the charge outside the others, for the largest n less what the filled core takes.
  const double electrons = atom.electrons();
  const atom::Configuration ground = atom::madelung(electrons);
  const atom::Configuration bound = near_ground_state(atom::Atom{atom.z, ground}).shells;
  // The order in which a heavy atom fills is known to within one subshell of each l.
  const int uncertain = bound == ground ? 0 : 1;
  double effective_n = 1;
  for (const atom::Shell& shell : atom.shells) {
    const auto core = std::max(std::ranges::count(ground, shell.l, &atom::Shell::l),
                               std::ranges::count(bound, shell.l, &atom::Shell::l) + uncertain);
    const bool excited = shell.n > shell.l + core;
    effective_n =
        std::max<double>(effective_n, excited ? shell.n - static_cast<double>(core) + 2 : std::min(shell.n, 3));
  }
  const double charge = std::max(atom.z - electrons + 1, 0.5);
  const double highest = -0.5 * std::pow(charge / (charge > 3 ? atom.shells.back().n : effective_n), 2);
  const auto v = [&](double r) { return screened_potential(atom.z, electrons, 0, r); };
  return equidistributed(atom.z, v, highest, survey_resolution);
}

radial::Mesh adapted_mesh(double z, const Array& r, const Array& v, double highest, double refinement) {
  const auto between = [&](double radius) {
    const Index above = std::upper_bound(r.begin() + 1, r.end() - 1, radius) - r.begin();
    const double part = std::min(1.0, (radius - r[above - 1]) / (r[above] - r[above - 1]));
    return std::lerp(r[above - 1] * v[above - 1], r[above] * v[above], part) / radius;
  };
  // In a light atom the OEP's step between the shells is the finest feature, and the orbitals do not show it.
  const double width = std::min(0.6, 0.24 + 0.06 * std::log(z));
  return equidistributed(z, between, highest,
                         {.phase = element_phase / refinement, .width = width / refinement, .decay = tail_decay});
}

Array resampled(const radial::Mesh& mesh, const Array& potential, const Array& radii) {
  const double end = mesh.edges().back();
  Array charge = mesh.r() * potential;
  // At the wall there are no electrons, and no exchange; the node before it knows better.
  charge[mesh.size() - 1] = charge[mesh.size() - 2];
  return (radii > 0).select(mesh.interpolate(charge, radii.min(end)) / radii, 0.0);
}

}  // namespace highz::scf
