// What the occupations of a Molden file say about the number of electrons and their spin.
#include <algorithm>
#include <functional>

#include "lines.hpp"
#include "molden_checks.hpp"

namespace highz::import {
namespace {

/// Correlation moves the natural occupations of a closed shell less than this away from 0 and 2.
constexpr double closed_shell_spread = 0.25;

/// Whether that many orbitals span the basis, of which programs drop a few nearly dependent combinations.
bool span_basis(const MoldenSections& file, int orbitals) {
  int independent = 0;
  for (const GaussianShell& shell : file.shells) independent += 2 * shell.l + 1;
  return orbitals >= 0.9 * independent;
}

/// Whether occupied orbitals could have followed the last one in the file.
bool may_lack_orbitals(const MoldenSections& file) {
  const auto [alpha, beta] = file.listed;
  if (beta > 0) return !span_basis(file, std::min(alpha, beta));
  const bool paired = std::ranges::any_of(file.occupied, [](const auto& orbital) { return orbital.occupation > 1.1; });
  return !span_basis(file, alpha) || (!paired && file.occupied.size() > 1);
}

bool only_single_alpha(const MoldenSections& file) {
  return file.listed[1] == 0 &&
         std::ranges::all_of(file.occupied, [](const auto& orbital) { return orbital.occupation == 1; });
}

/// Whether the file can be one spin of a closed shell, and is not cut off among its occupied orbitals.
bool may_be_one_spin(const MoldenSections& file) {
  return only_single_alpha(file) && (file.has_empty_orbitals() || span_basis(file, file.listed[0]));
}

/// Q-Chem writes natural occupations as Ene=. They descend from nearly 2, whereas energies start below zero.
bool energies_are_occupations(const std::vector<double>& energies) {
  return energies.size() > 1 && std::abs(energies.front() - 2) < closed_shell_spread && energies.back() > -0.1 &&
         energies.back() < 1 && std::ranges::is_sorted(energies, std::greater());
}

/// Whether the occupations cannot be those of a calculation. Columbus, for one, gives every orbital the occupation 1.
bool absurd_occupations(const MoldenSections& file, const Molecule& molecule) {
  const double charge = net_charge(molecule);
  // Not even a lattice binds more than this: O²⁻, PO₄³⁻ and Fe(CN)₆⁴⁻ pass.
  if (-charge > 1.5 + 0.5 * static_cast<double>(molecule.nuclei.size()) + count_tolerance) return true;
  const bool basis_is_full = !file.has_empty_orbitals() && span_basis(file, file.listed[0]);
  if (!only_single_alpha(file)) return basis_is_full && charge < -2 - count_tolerance;
  if (file.occupied.size() == 1) return false;
  const bool has_core = std::ranges::any_of(molecule.nuclei, [](const Nucleus& nucleus) { return nucleus.z > 2; });
  return charge < 0 || (has_core && !file.has_empty_orbitals() && (basis_is_full || charge < 2));
}

/// For a count that is too low, in a file that occupied orbitals may be missing from.
void explain_missing_electrons(const MoldenSections& sections, const std::string& count, MoldenFile& file) {
  const auto [alpha, beta] = sections.listed;
  const double charge = net_charge(file.molecule);
  if (alpha == 0)
    throw InputError(fmt::format(
        "the file has only beta orbitals: {}. Join it to the file of the alpha orbitals, one after the other", count));
  if (beta > 0 && beta < alpha && sections.has_empty_orbitals())
    truncated(fmt::format("it has {} alpha and {} beta orbitals; {}", alpha, beta, count));
  if (charge <= 1 + count_tolerance)
    file.warnings.push_back(count + ": either a cation, or the file is truncated; give the charge to confirm it");
  else if (may_be_one_spin(sections))
    throw InputError(
        fmt::format("the file has no beta orbitals, and {0}. If they are in another file, join the two; else it may be "
                    "truncated. If it is whole, give the charge: {1:.8g} for a closed shell of which it lists one "
                    "spin, or {2:.8g} for a cation",
                    count, charge - file.molecule.electrons(), charge));
  else
    truncated(fmt::format("{}. If it is whole and of a cation, give the charge {:.8g}", count, charge));
}

}  // namespace

void add_missing_spin(const MoldenSections& sections, std::optional<double> charge, MoldenFile& file) {
  const double listed = file.molecule.electrons(), as_listed = net_charge(file.molecule);
  if (!only_single_alpha(sections) || (charge && same_count(*charge, as_listed))) return;
  if (energies_are_occupations(sections.energies))
    throw InputError(
        "the file seems to hold natural orbitals with their occupations under Ene=, as Q-Chem writes them, while "
        "Occup= is 1 or 0; the true occupations must stand under Occup=");
  if (!may_be_one_spin(sections) || !same_count(as_listed - listed, charge.value_or(0))) return;
  if (!charge) {
    if (!sections.has_empty_orbitals() || !same_count(sections.stated_electrons.value_or(2 * listed), 2 * listed))
      return;
    // H₂⁺ and He⁺ are as likely as one spin of H₂ and He.
    if (listed == 1) {
      file.warnings.emplace_back(
          "the file is read as a cation with one electron; give the charge 1 to confirm that, or 0 if it lists one "
          "spin of a closed shell");
      return;
    }
  }
  for (OrbitalSet& set : file.molecule.orbitals) set.down = set.up;
  file.warnings.push_back(
      fmt::format("the file lists one spin only, so it is read as a closed shell and its occupations are doubled{}",
                  charge ? "" : "; if the beta orbitals are in another file, join the two"));
}

void check_electron_count(const MoldenSections& sections, std::optional<double> stated_charge, MoldenFile& file) {
  const Molecule& molecule = file.molecule;
  const double charge = net_charge(molecule);
  const std::string count = fmt::format("the orbitals hold {:.8g} electrons and the nuclei have the charge {}",
                                        molecule.electrons(), molecule.nuclear_charge());
  const bool doubtful = charge > count_tolerance && may_lack_orbitals(sections);
  if (stated_charge) {
    if (same_count(*stated_charge, charge)) return;
    throw InputError(fmt::format("{}, but the charge is given as {}{}", count, *stated_charge,
                                 doubtful ? "; the file may be truncated" : ""));
  }
  if (absurd_occupations(sections, molecule))
    throw InputError(
        fmt::format("{}. The occupations look like placeholders, such as the 1 that Columbus gives every orbital: use "
                    "the file of the natural orbitals. If they are real, give the charge {:.8g}",
                    count, charge));
  if (doubtful)
    explain_missing_electrons(sections, count, file);
  else if (!same_count(charge, std::round(charge)))
    file.warnings.push_back(count + ": not a whole number");
}

void warn_of_lost_spin(MoldenFile& file) {
  const Molecule& molecule = file.molecule;
  if (molecule.orbitals.size() > 1 || molecule.polarized()) return;
  const OrbitalSet& set = molecule.orbitals.front();
  const bool half_filled = ((set.up + set.down - 1).abs() < 1 - closed_shell_spread).any();
  if (half_filled || std::lround(molecule.electrons()) % 2 == 1)
    file.warnings.emplace_back(
        "the natural occupations are those of an open shell, but the file has no spin densities, so the functionals "
        "see an unpolarized density. Unless the state is a singlet, write alpha and beta orbitals");
}

}  // namespace highz::import
