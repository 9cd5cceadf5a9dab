#include "highz/import/molden.hpp"

#include <algorithm>

#include "lines.hpp"
#include "molden_checks.hpp"

namespace highz::import {
namespace {

bool same_system(const MoldenSections& a, const MoldenSections& b) {
  const auto same_nucleus = [](const Nucleus& m, const Nucleus& n) { return m.z == n.z && m.position == n.position; };
  const auto same_shell = [](const GaussianShell& s, const GaussianShell& t) {
    return s.centre == t.centre && s.l == t.l && s.exponents == t.exponents && s.coefficients == t.coefficients;
  };
  return std::ranges::equal(a.nuclei, b.nuclei, same_nucleus) && std::ranges::equal(a.shells, b.shells, same_shell) &&
         a.functions() == b.functions();
}

/// Molpro writes the two spins as two whole files in a row, and Psi4 appends to a file that exists.
MoldenSections read_wave_function(std::string_view content) {
  Lines lines(content);
  MoldenSections file = read_sections(lines);
  while (!lines.done()) {
    const Lines start = lines;
    const MoldenSections next = read_sections(lines);
    const bool same = same_system(file, next);
    if (same && next.occupied == file.occupied) continue;
    const bool other_spin = file.listed[0] * next.listed[0] == 0 && file.listed[1] * next.listed[1] == 0;
    if (!same || !other_spin)
      start.fail("a second wave function begins here; split the file, or delete it and write it again");
    file.occupied.insert(file.occupied.end(), next.occupied.begin(), next.occupied.end());
    for (const int spin : {0, 1}) file.listed[spin] += next.listed[spin];
    file.ends_occupied = next.ends_occupied;
    if (std::ssize(file.occupied) > max_occupied_orbitals) too_many_orbitals();
  }
  return file;
}

MoldenFile orthonormal_orbitals(const MoldenSections& sections, bool breaks_off) {
  try {
    return normalise(sections);
  } catch (const InputError&) {
    // One orbital alone does not show how many coefficients it should have.
    const int written = sections.occupied.back().coefficients.back().first + 1;
    if (sections.listed[0] + sections.listed[1] == 1 && written < sections.functions())
      truncated(fmt::format("its only orbital has {} of {} coefficients", written, sections.functions()));
    if (sections.ends_occupied && breaks_off)
      truncated("its last coefficient breaks off, and the orbitals are not orthonormal");
    throw;
  }
}

}  // namespace

MoldenFile parse_molden(std::string_view content, std::optional<double> charge) {
  const MoldenSections sections = read_wave_function(content);
  if (std::ranges::none_of(sections.occupied, [](const WrittenOrbital& orbital) { return orbital.occupation > 1e-6; }))
    throw InputError("no orbital is occupied");
  MoldenFile file = orthonormal_orbitals(sections, !content.ends_with('\n'));
  add_missing_spin(sections, charge, file);
  remove_ghost_atoms(charge, file);
  check_cores(sections, file.molecule);
  check_electron_count(sections, charge, file);
  warn_of_lost_spin(file);
  return file;
}

}  // namespace highz::import
