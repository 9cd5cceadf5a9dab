// What the density near each nucleus of a Molden file says: whether it is a ghost, and whether it has its core.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "highz/atom/atom.hpp"
#include "highz/core/error.hpp"
#include "highz/core/linear_algebra.hpp"
#include "molden_checks.hpp"

namespace highz::import {
namespace {

/// In bohr⁻³. A bonded proton has 0.1 or more at the nucleus, and the far end of a hydrogen bond about 0.01.
constexpr double bare_density = 0.03;
/// A full 1s shell has a population of 1.9 in core_orbital(), one with a hole 0.95, and all others together below 0.1.
constexpr double least_core_population = 0.5;

/// For each nucleus, whether it has no electrons around it.
std::vector<bool> bare_nuclei(const Molecule& molecule) {
  Points positions(molecule.nuclei.size(), 3);
  for (Index a = 0; a < positions.rows(); ++a) positions.row(a) = molecule.nuclei[a].position.transpose();
  Array rho = Array::Zero(positions.rows());
  for (const density::Fields& spin : fields(molecule, positions)) rho += spin.rho;
  std::vector<bool> bare;
  for (const double value : rho) bare.push_back(value < bare_density);
  return bare;
}

/// The normalised Gaussian that is the best 1s orbital of a bare nucleus: its exponent is 8Z²/9π.
GaussianShell core_orbital(const Nucleus& nucleus) {
  const double exponent = 8 * nucleus.z * nucleus.z / (9 * pi);
  return {nucleus.position, 0, {exponent}, {std::pow(2 * exponent / pi, 0.75)}};
}

/// Σ f ⟨1s|φ⟩².
double core_population(const Molecule& molecule, const Nucleus& nucleus) {
  const Vector overlaps = overlap_with(core_orbital(nucleus), molecule.basis);
  double population = 0;
  for (const OrbitalSet& set : molecule.orbitals)
    for (Index i = 0; i < set.up.size(); ++i)
      population += (set.up[i] + set.down[i]) * std::pow(overlaps.dot(set.coefficients.col(i)), 2);
  return population;
}

/// Whether the atom's own s functions span most of a 1s orbital. Those made for a pseudopotential do not.
bool basis_has_core(const Molecule& molecule, const Nucleus& nucleus) {
  std::vector<GaussianShell> own;
  for (const GaussianShell& shell : molecule.basis)
    if (shell.l == 0 && shell.centre == nucleus.position) own.push_back(shell);
  if (own.empty()) return false;
  const Vector overlaps = overlap_with(core_orbital(nucleus), own);
  const auto [norms, directions] = symmetric_eigensystem(overlap(own));
  double projection = 0;
  for (Index i = 0; i < norms.size(); ++i)
    if (norms[i] > 1e-10 * norms.maxCoeff()) projection += std::pow(directions.col(i).dot(overlaps), 2) / norms[i];
  return projection > 0.9;
}

}  // namespace

void remove_ghost_atoms(std::optional<double> charge, MoldenFile& file) {
  Molecule& molecule = file.molecule;
  const std::vector<bool> bare = bare_nuclei(molecule);
  std::vector<Nucleus> real;
  std::vector<std::string> ghosts;
  int ghost_charge = 0;
  for (std::size_t a = 0; a < bare.size(); ++a) {
    const Nucleus& nucleus = molecule.nuclei[a];
    if (bare[a]) {
      ghosts.push_back(fmt::format("{}{}", atom::symbol(nucleus.z), a + 1));
      ghost_charge += nucleus.z;
    } else {
      real.push_back(nucleus);
    }
  }
  if (ghosts.empty() || real.empty()) return;
  const std::string sign = fmt::format("there are no electrons at {}", fmt::join(ghosts, ", "));
  const double remaining = net_charge(molecule) - ghost_charge;
  // One bare proton is as likely to be real, at the end of a broken bond.
  if (same_count(remaining, charge.value_or(0)) && (charge || ghost_charge > 1)) {
    molecule.nuclei = real;
    file.warnings.push_back(sign + ": read as ghost atoms, without their nuclear charge");
  } else if (!charge) {
    file.warnings.push_back(fmt::format("{}: for ghost atoms, give the charge {:.8g}", sign, remaining));
  }
}

void check_cores(const MoldenSections& sections, const Molecule& molecule) {
  for (std::size_t a = 0; a < molecule.nuclei.size(); ++a) {
    const Nucleus& nucleus = molecule.nuclei[a];
    if (nucleus.z <= 2 || core_population(molecule, nucleus) > least_core_population) continue;
    const std::string symbol = atom::symbol(nucleus.z);
    if (!basis_has_core(molecule, nucleus))
      pseudopotentials(fmt::format("{} has no core electrons, and no basis functions for them", symbol));
    throw InputError(fmt::format(
        "the core orbitals of {}{} are missing, as in the output of a frozen-core calculation{}; the functionals need "
        "all occupied orbitals{}",
        symbol, a + 1, sections.has_empty_orbitals() ? "" : " or in a truncated file",
        bare_nuclei(molecule)[a] ? ". If it is a ghost atom, set its atomic number to 0 or give the charge without it"
                                 : ""));
  }
}

}  // namespace highz::import
