#include <algorithm>
#include <cmath>

#include "scf/methods.hpp"

namespace highz::scf {
namespace {

/// The program with MPI and HDF5, before it computes anything.
constexpr double program_bytes = 3e7;
/// How many copies of the orbitals exist at the peak. With non-local exchange, Pulay's history holds orbitals too.
constexpr double orbital_copies = 8, nonlocal_orbital_copies = 50;
/// The response matrix with its factors and its basis, for each spin and pair of nodes. It is not divided in a team.
constexpr double response_bytes = 15;
/// The multipoles of a short-range interaction, for each order and pair of nodes.
constexpr double multipole_bytes = 10;
/// The profile, the functionals on it and the preconditioner, for each spin and node.
constexpr double profile_bytes = 7000;
/// An aufbau search keeps its best solution beside the one that it tries.
constexpr double solutions_in_search = 2;

/// The nodes of a ground state grow as N^{1/3}.
double typical_nodes(const atom::Atom& atom) { return 160 + 20 * std::cbrt(atom.electrons()); }

/// Light atoms have finer elements than that trend gives them, and an excited level needs more for each of its nodes.
double most_nodes(const atom::Atom& atom) {
  constexpr double light_atom_nodes = 330;
  constexpr double nodes_per_n = 11;
  const double highest_ground_n = std::cbrt(6 * atom.electrons());
  double excitation = 0;
  for (const atom::Shell& shell : atom.shells) excitation = std::max(excitation, shell.n - highest_ground_n);
  return std::max(light_atom_nodes, typical_nodes(atom)) + nodes_per_n * excitation;
}

/// The work in units of one plain iteration to self-consistency.
double repeats(const Options& options, const Traits& traits) {
  const bool smooth = traits.smooth_potential > 0;
  const double meshes_and_splines = smooth ? 40 : traits.rough ? 3 : 1;
  if (!options.aufbau) return meshes_and_splines;
  const bool tries_whole_occupations = traits.exact_exchange || traits.nonlocal || smooth;
  return meshes_and_splines * (tries_whole_occupations ? 60 : 1.3);
}

}  // namespace

Cost estimate_cost(const atom::Atom& atom, const Options& options) {
  const Traits traits = traits_of(options);
  const double spins = resolved_spin(atom, options, traits) == Spin::polarized ? 2 : 1;
  const double shells = spins * static_cast<double>(atom.shells.size());

  // The coefficients fit the timings in docs/results/performance.md.
  const double nodes = options.refinement * typical_nodes(atom);
  const double exchange = traits.exact_exchange || traits.ensemble_exchange ? 1 : 0.3;
  const double orders = 2 * std::ranges::max(atom.shells, {}, &atom::Shell::l).l + 1;
  const double short_range = traits.short_range_kernels * (1e-6 + 3e-8 * spins * orders * orders);
  const double seconds = repeats(options, traits) *
                         (0.005 + (1.6e-9 * exchange * shells + short_range) * nodes * nodes + 1.4e-6 * shells * nodes);

  // A job that runs out of memory is lost, so this errs on the high side.
  const double size = options.refinement * most_nodes(atom);
  const double orbitals = sizeof(double) * (traits.nonlocal ? nonlocal_orbital_copies : orbital_copies) * shells * size;
  const double response = traits.splines_per_element > 0 ? response_bytes * spins * size * size : 0;
  const double multipoles = traits.short_range_kernels * multipole_bytes * orders * size * size;
  const double solution = orbitals + response + multipoles + profile_bytes * spins * size;
  return {.seconds = seconds, .bytes = program_bytes + (options.aufbau ? solutions_in_search : 1) * solution};
}

}  // namespace highz::scf
