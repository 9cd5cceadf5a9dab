// An observable is a function from a SolvedAtom to entries of its Description. To add one, write it here and list it in
// describe(). It then appears in the result file, in JSON and in the summary, and --refine estimates its error.
#include "atom.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "highz/density/ingredients.hpp"
#include "highz/functionals/enhancement.hpp"

namespace highz::observables {
namespace {

/// The virial theorem, E = −T, holds for a method that is variational and whose interaction scales as Coulomb's.
void virial(const SolvedAtom& atom, Description& description) {
  const scf::Energies& energy = atom.solution.energy;
  description.values.set("virial", (energy.total() + energy.kinetic) / std::abs(energy.total()), "1",
                         "(E + T)/|E|, which is 0 for oep, hf, lda-x and bare");
}

/// E_x^LDA[ρ↑, ρ↓] = ½ E_x^LDA[2ρ↑] + ½ E_x^LDA[2ρ↓].
void lda_exchange(const SolvedAtom& atom, Description& description) {
  const std::vector<density::Fields> spins = functionals::spin_scaled(atom.profile);
  double sum = 0;
  for (const density::Fields& fields : spins) sum += atom.profile.integral(density::exchange_heg(fields.rho));
  description.values.set("exchange_lda", sum / static_cast<double>(spins.size()), "hartree",
                         "LDA exchange energy of this density");
}

void near_nucleus(const SolvedAtom& atom, Description& description) {
  if (atom.nucleus) add_nucleus(description.values, atom.profile, *atom.nucleus, atom.analysis);
}

/// The lowest empty level of each l, and whether the occupations are those of lowest orbital energy.
void empty_levels(const SolvedAtom& atom, Description& description) {
  // Levels that agree to this fraction are degenerate, as those of one n are without interaction.
  constexpr double degenerate = 1e-6;
  const std::vector<scf::EmptyLevel>& levels = atom.empty_levels;
  if (levels.empty()) return;
  std::vector<int> n;
  std::vector<int> l;
  std::vector<double> energy;
  for (const scf::EmptyLevel& level : levels) {
    n.push_back(level.n);
    l.push_back(level.l);
    energy.push_back(level.energy);
  }
  const scf::EmptyLevel lowest = std::ranges::min(levels, {}, &scf::EmptyLevel::energy);
  description.values.group("empty_levels")
      .axis("l", l, "1", "angular momentum")
      .add("n", n, {"l"}, "1", "principal quantum number of the lowest empty level")
      .add("energy", energy, {"l"}, "hartree", "energy of the lowest empty level; 0 if it is not bound")
      .set("lowest_shell", lowest.energy < 0 ? atom::shell_name(lowest.n, lowest.l) : "none bound")
      .set("below_homo", lowest.energy < atom.solution.homo * (1 + degenerate))
      .set("below_own_spin", std::ranges::any_of(levels, &scf::EmptyLevel::below_own_spin))
      .set("lowest", lowest.energy, "hartree", "energy of the lowest empty level of any l");
}

void requested_functionals(const SolvedAtom& atom, Description& description) {
  add_functionals(description.values, description.on_mesh, atom.profile, atom.analysis, &atom.solution);
}

void density_and_potentials(const SolvedAtom& atom, Description& description) {
  add_profile(description.on_mesh, atom.profile);
  add_potentials(description.on_mesh, atom.solution, atom.profile);
}

void orbitals(const SolvedAtom& atom, Description& description) {
  add_orbitals(description.values, description.on_mesh, atom.solution);
  Record& table = description.values.group("orbitals");
  table.display = record::Display::rows;
  table.set("columns", "n l spin occupation energy");
  if (atom.solution.spin != scf::Spin::polarized) return;
  std::vector<std::string> spins;
  spins.reserve(atom.solution.orbitals.size());
  for (const scf::Orbital& orbital : atom.solution.orbitals) spins.emplace_back(orbital.down > 0 ? "down" : "up");
  table.add("spin", spins, {"orbital"}, "1", "spin of the orbital: up or down");
}

}  // namespace

void describe(const SolvedAtom& atom, Description& description) {
  for (const auto observable :
       {virial, lda_exchange, near_nucleus, empty_levels, requested_functionals, density_and_potentials, orbitals})
    observable(atom, description);
}

bool has_1s(const atom::Atom& atom) { return !atom.shells.empty() && atom.shells.front().n == 1; }

SolvedAtom solved_atom(scf::Solution solution, const Analysis& analysis, const Team& team) {
  SolvedAtom atom{.solution = std::move(solution), .analysis = analysis};
  atom.profile = scf::profile(atom.solution, {.team = team});
  if (has_1s(atom.solution.atom)) atom.nucleus = scf::nucleus(atom.solution, atom.solution.atom.z, {.team = team});
  atom.empty_levels = scf::lowest_empty_levels(atom.solution, team);
  scf::gather_on_first(atom.solution, team);
  return atom;
}

}  // namespace highz::observables
