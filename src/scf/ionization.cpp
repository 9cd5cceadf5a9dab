#include "scf/ionization.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "highz/core/error.hpp"
#include "highz/radial/banded.hpp"
#include "scf/accuracy.hpp"
#include "scf/atomic_mesh.hpp"
#include "scf/methods.hpp"

namespace highz::scf {
namespace {

/// Up to this many hartree, total energies are good to 1e-7 Ha or nearly so, and may simply be subtracted. That takes
/// in the periodic table.
constexpr double largest_subtracted_energy = 5e4;
/// Fewer electrons than this are the round-off of fractional occupations.
constexpr double no_electrons = 1e-9;

/// Where the highest level holds less than one electron, the rest comes from the next.
atom::Atom without_highest_electron(const Solution& solution) {
  std::vector<std::tuple<double, int, int>> levels;
  levels.reserve(solution.orbitals.size());
  for (const Orbital& orbital : solution.orbitals) levels.emplace_back(orbital.energy, orbital.n, orbital.l);
  std::ranges::sort(levels, std::greater());
  atom::Atom ion = solution.atom;
  double left = 1;
  for (const auto& [energy, n, l] : levels) {
    atom::Shell& shell =
        *std::ranges::find(ion.shells, std::pair(n, l), [](const atom::Shell& one) { return std::pair(one.n, one.l); });
    const double taken = std::min(left, shell.occupation);
    left -= taken;
    // Decimal fractions stay as short as they were written.
    if (taken > 0) shell.occupation = std::round((shell.occupation - taken) * 1e12) / 1e12;
  }
  std::erase_if(ion.shells, [](const atom::Shell& shell) { return shell.occupation < no_electrons; });
  return ion;
}

/// The meshes of a heavy atom and of its ion would differ in their errors by more than the ionization energy bears.
Solution on_mesh_of(const Solution& solution, const atom::Atom& ion, const Options& options) {
  const radial::Mesh& mesh = solution.mesh;
  const Array guess = solution.xc_potential.empty() ? thomas_fermi_potential(ion, mesh.r())
                                                    : Array(solution.hartree_potential + solution.xc_potential[0]);
  return solve(CentralField{ion, mesh, Array::Zero(mesh.size()), guess}, options);
}

Solution solve_ion(const atom::Atom& atom, const Solution& solution, Options options, bool heavy) {
  const bool in_ground_configuration = atom == atom::ground_state(atom.z, atom.charge());
  atom::Atom ion = in_ground_configuration && !(heavy && options.aufbau) ? atom::ground_state(atom.z, atom.charge() + 1)
                                                                         : without_highest_electron(solution);
  options.restart.clear();
  try {
    if (!heavy) return solve(ion, options);
    if (options.aufbau && !model_of(options).fills_by_levels()) {
      ion = solve(ion, options).atom;
      options.aufbau = false;
    }
    return on_mesh_of(solution, ion, options);
  } catch (const ConvergenceError& failure) {
    throw ConvergenceError(fmt::format("in the ion {}, {}", atom::label(ion), failure.what()));
  }
}

/// ∫ r ρ d³r.
double first_moment(const Solution& solution) {
  const Array weight = solution.mesh.weights() * solution.mesh.r();
  double sum = 0;
  for (const Orbital& orbital : solution.orbitals) sum += orbital.occupation() * (weight * orbital.p.square()).sum();
  return sum;
}

/// An orbital with the electrons of one spin.
struct SpinOrbital {
  const Orbital* orbital = nullptr;
  double electrons = 0;
};

/// By l, n and spin: that of each solution.
std::map<std::tuple<int, int, int>, std::pair<SpinOrbital, SpinOrbital>> paired(const Solution& from,
                                                                                const Solution& to) {
  std::map<std::tuple<int, int, int>, std::pair<SpinOrbital, SpinOrbital>> pairs;
  for (const Solution* solution : {&from, &to}) {
    for (const Orbital& orbital : solution->orbitals) {
      for (const auto& [spin, electrons] : {std::pair(0, orbital.up), std::pair(1, orbital.down)}) {
        if (electrons == 0) continue;
        auto& pair = pairs[{orbital.l, orbital.n, spin}];
        (solution == &from ? pair.first : pair.second) = {&orbital, electrons};
      }
    }
  }
  return pairs;
}

}  // namespace

// The Hartree energy is quadratic in the density, so it changes by ∫ (n′ − n) v̄_H dr with the mean of the two
// potentials. With h = −½∇² + v_ext + v̄_H and the occupations f and f′,
//
//     E′ − E = Σ (f′ ⟨P′|h|P′⟩ − f ⟨P|h|P⟩) + E′_xc − E_xc.
//
// For normalised orbitals and any ε, ⟨P′|h|P′⟩ − ⟨P|h|P⟩ = ⟨P′ − P|h − ε|P′ + P⟩. With the level's energy for ε, both
// factors are small, and the large energies of the core never appear. What is left is the round-off of E_xc.
double energy_difference(const Solution& from, const Solution& to) {
  const radial::Mesh& mesh = from.mesh;
  const Array v =
      from.background_potential - from.atom.z * mesh.inverse_r() + (from.hartree_potential + to.hartree_potential) / 2;
  double sum = 0;
  for (const auto& [level, pair] : paired(from, to)) {
    const auto& [before, after] = pair;
    const Orbital& first = before.orbital != nullptr ? *before.orbital : *after.orbital;
    const Array shifted = v + radial::centrifugal(mesh, first.l) - first.energy;
    const auto element = [&](const Array& left, const Array& right) {
      return (mesh.weights() * left * (radial::kinetic_action(mesh, right.matrix()).array() + shifted * right)).sum();
    };
    if (after.electrons != before.electrons)
      sum += (after.electrons - before.electrons) * (first.energy + element(first.p, first.p));
    if (before.orbital != nullptr && after.orbital != nullptr)
      sum += after.electrons * element(after.orbital->p - first.p, after.orbital->p + first.p);
  }
  return sum + (to.energy.exchange - from.energy.exchange) + (to.energy.correlation - from.energy.correlation);
}

void validate_ionization(const atom::Atom& atom) {
  if (atom.electrons() < 1 - no_electrons)
    throw InputError(
        fmt::format("ionization removes one electron, and {} has only {:.12g}", atom::label(atom), atom.electrons()));
}

Ionization ionize(const atom::Atom& atom, const Solution& solution, const Options& options) {
  const double energy = solution.energy.total();
  const bool first = options.team.rank == 0;
  if (atom.electrons() < 1 + no_electrons)
    return {{atom.z}, solution.spin, -energy, first ? first_moment(solution) : 0};

  const bool heavy = std::abs(energy) > largest_subtracted_energy;
  Solution ion = solve_ion(atom, solution, options, heavy);
  gather_on_first(ion, options.team);
  if (!first) return {};
  const double subtracted = ion.energy.total() - energy;
  const double difference = heavy ? energy_difference(solution, ion) : subtracted;
  if (!(std::abs(difference - subtracted) <= energy_tolerance(energy)))
    throw ConvergenceError(fmt::format(
        "the ionization energy is {} Ha by the orbitals, but {} Ha by the total energies", difference, subtracted));
  return {ion.atom, ion.spin, difference, first_moment(solution) - first_moment(ion)};
}

}  // namespace highz::scf
