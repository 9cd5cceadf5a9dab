#include "highz/study/imported.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/liu_parr.hpp"
#include "highz/functionals/registry.hpp"
#include "observables/description.hpp"
#include "study/molecule.hpp"

namespace highz::study {
namespace {

constexpr double quadrature_tolerance = 1e-6;
/// Relative changes of a functional with the grid.
constexpr double warning_change = 1e-4;
constexpr double unconverged_change = 3e-3;
/// A change below this, in hartree, is stored but gets no warning.
constexpr double harmless_change = 5e-4;
/// The paper fits its polynomials up to krypton.
constexpr int last_z_of_cubics = 36;

/// In Hill's order: carbon and hydrogen first if there is carbon, and the rest by the alphabet.
std::string formula(const import::Molecule& molecule) {
  std::map<std::string, int> counts;
  for (const import::Nucleus& nucleus : molecule.nuclei) ++counts[atom::symbol(nucleus.z)];
  std::string result;
  const auto take = [&](const std::string& symbol) {
    if (const auto entry = counts.extract(symbol))
      result += symbol + (entry.mapped() > 1 ? std::to_string(entry.mapped()) : "");
  };
  if (counts.contains("C")) {
    take("C");
    take("H");
  }
  while (!counts.empty()) take(std::string(counts.begin()->first));
  return result;
}

double nuclear_attraction(const import::Molecule& molecule, const import::Grid& grid, const Array& rho) {
  double energy = 0;
  for (const import::Nucleus& nucleus : molecule.nuclei)
    for (Index i = 0; i < rho.size(); ++i)
      energy -=
          nucleus.z * grid.weight[i] * rho[i] / (grid.points.row(i).matrix().transpose() - nucleus.position).norm();
  return energy;
}

/// Liu–Parr paper, Eq. 19–21.
Record cells_record(const import::Molecule& molecule, const import::Grid& grid, const density::Fields& total) {
  const functionals::LiuParr functional;
  const Index count = std::ssize(molecule.nuclei);
  std::vector<std::string> names;
  std::vector<int> z;
  Matrix positions(count, 3), integrals(count, functional.terms());
  Array electrons(count), kinetic(count), expansion(count), cubics(count);
  for (Index a = 0; a < count; ++a) {
    const import::Nucleus& nucleus = molecule.nuclei[a];
    const Array weight = grid.cell(a, grid.weight), rho = grid.cell(a, total.rho);
    const Array own = functionals::liu_parr_integrals(weight, rho, functional.terms());
    names.push_back(fmt::format("{}{}", atom::symbol(nucleus.z), a + 1));
    z.push_back(nucleus.z);
    positions.row(a) = nucleus.position;
    integrals.row(a) = own;
    electrons[a] = (weight * rho).sum();
    kinetic[a] = (weight * grid.cell(a, total.tau)).sum();
    expansion[a] = functional.energy(own);
    cubics[a] = functional.energy(own, functionals::printed_cubics(nucleus.z));
  }
  Record cells{.display = Display::table};
  cells.axis("nucleus", names, "1", "the nucleus that the cell's points are nearest to");
  cells.add("Z", z, {"nucleus"}, "1", "nuclear charge");
  cells.add("electrons", electrons, {"nucleus"}, "1", "electrons in the cell");
  cells.add("kinetic", kinetic, {"nucleus"}, "hartree", "integral of tau over the cell");
  cells.add("lp97", expansion, {"nucleus"}, "hartree", "Liu-Parr expansion of the cell");
  if (*std::max_element(z.begin(), z.end()) <= last_z_of_cubics)
    cells.add("lp97_cubics", cubics, {"nucleus"}, "hartree",
              "Liu-Parr expansion of the cell with the printed cubics in Z");
  Record& detail = cells.group("detail");
  detail.axis("nucleus", names, "1", "nucleus");
  detail.axis("coordinate", std::vector<std::string>{"x", "y", "z"}, "1", "Cartesian coordinate");
  detail.axis("term", std::vector{1, 2, 3}, "1", "j");
  detail.add("position", positions, {"nucleus", "coordinate"}, "bohr", "position of the nucleus");
  detail.add("integrals", integrals, {"nucleus", "term"}, "bohr^(-2/j)", "integral of rho^(1 + 2/3j) over the cell");
  return cells;
}

density::Profile without_tails(density::Profile profile, double min_density) {
  if (min_density == 0) return profile;
  for (density::Fields& spin : profile.spins) {
    const Array keep = (spin.rho >= (profile.polarized() ? 1 : 2) * min_density).cast<double>();
    spin.rho *= keep;
    spin.gradient.colwise() *= keep;
    spin.laplacian *= keep;
    spin.tau *= keep;
  }
  return profile;
}

/// The change of each functional on a grid with a third of the points. That of GE4 is large where a spin density
/// nearly vanishes on a surface, as in the tail of a free oxygen atom.
void add_grid_errors(Record& record, const density::Profile& on_coarse_grid, const Analysis& analysis) {
  Record coarse;
  add_functionals(coarse, on_coarse_grid, analysis.functionals);
  for (const std::string& text : analysis.functionals) {
    const std::string name = functionals::result_name(text);
    const std::string path = "functionals/" + safe_name(name);
    if (!record.has_number(path)) continue;
    const auto [change, unconverged, remark] =
        check_grid(record.number(path), coarse.has_number(path) ? std::optional(coarse.number(path)) : std::nullopt);
    record.group("grid_error").set(safe_name(name), change, "hartree", "change on a coarser grid");
    if (unconverged)
      record.group("functionals").set(safe_name(name), "unconverged", "hartree", "energy of the functional " + text);
    if (!remark.empty()) record.warn(fmt::format("{} {}", name, remark));
  }
}

/// ½ ∫ ρ v_H = ∫ ρ Q/r, with Q the charge inside r.
double hartree_energy(const density::Profile& profile, const Array& rho) {
  const Array& r = profile.points();
  return profile.integral(rho * profile.panels->antiderivative(4 * pi * r.square() * rho) / r);
}

}  // namespace

ImportedFile read_imported(const std::filesystem::path& path, std::optional<double> charge) {
  const std::string content = text::read_file(path, import::max_file_bytes);
  try {
    return {import::parse(content, charge, path.string()), text::fingerprint(content)};
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", text::printable(path.string()), error.what()));
  }
}

std::vector<Option> quadrature_options(double min_density) {
  return {{.name = "refinement",
           .type = Type::real,
           .help = "multiplies the quadrature points in each direction (default: 1)",
           .min = 0.5,
           .max = 4},
          {.name = "min_density",
           .type = Type::real,
           .help = fmt::format("Molden files: functionals see no spin density below this (default: {:g})", min_density),
           .min = 0,
           .max = 1e-2}};
}

Record imported_record(const import::SlaterTable& table, const Analysis& analysis, Quadrature quadrature) {
  const scf::Wavefunction wavefunction = import::wavefunction(table, quadrature.refinement);
  const density::Profile profile = scf::profile(wavefunction);
  const density::Fields total = profile.total();
  const int z = table.atom.z;

  Record record;
  record.set("format", "slater").set("species", atom::label(table.atom)).set("Z", z);
  record.set("electrons", profile.integral(total.rho)).set("configuration", atom::to_string(table.atom.shells));
  if (!table.term.empty()) record.set("term", table.term);
  if (!import::has_hund_term(table))
    record.warn(fmt::format(
        "the table is of the term {}, but the exchange and total energies are those of {} with its orbitals",
        table.term, atom::ground_term(table.atom.shells)));
  add_energies(record, {.kinetic = profile.integral(total.tau),
                        .nuclear = -z * profile.integral(total.rho / profile.points()),
                        .hartree = hartree_energy(profile, total.rho),
                        .exchange = profile.integral(total.exchange)});
  Record& check = record.group("check");
  check.set("electrons", table.atom.electrons(), "1", "sum of the occupations");
  if (table.kinetic_energy)
    check.set("kinetic", *table.kinetic_energy, "hartree", "kinetic energy that the file states");
  if (table.total_energy) check.set("total", *table.total_energy, "hartree", "total energy that the file states");
  check.set("orthonormality", table.orthonormality, "1", "largest deviation of the orbitals' overlaps");

  add_profile(record, profile);
  add_orbitals(record, wavefunction);
  if (table.atom.shells.front().n == 1)
    add_nucleus(record, profile, scf::nucleus(wavefunction, z), analysis);
  else
    record.warn("1s is empty, so there are no values at the nucleus");
  observables::add_functionals(record, record, profile, analysis, &wavefunction);
  return record;
}

Record imported_record(const import::MoldenFile& file, const Analysis& analysis, Quadrature quadrature) {
  return molecule_on_grid(file, analysis, quadrature).record;
}

GridCheck check_grid(double energy, std::optional<double> coarse) {
  const double size = std::abs(energy);
  const double change = coarse ? std::abs(energy - *coarse) : size;
  const bool unconverged = change > unconverged_change * size;
  if (!unconverged && change <= std::max(warning_change * size, harmless_change)) return {change, false, ""};
  return {change, unconverged,
          fmt::format("moves by {:.1e} hartree with the grid; raise the refinement or the minimum density", change)};
}

MoleculeOnGrid molecule_on_grid(const import::MoldenFile& file, const Analysis& analysis, Quadrature quadrature) {
  const import::Molecule& molecule = file.molecule;
  const double analytic = import::kinetic_energy(molecule);
  for (int attempt = 1;; ++attempt, quadrature.refinement *= 1.4) {
    import::Grid grid = import::multicentre_grid(molecule, quadrature.refinement);
    density::Profile profile = import::profile(molecule, grid);
    const density::Fields total = profile.total();
    const double electrons = profile.integral(total.rho), kinetic = profile.integral(total.tau);
    if (!(std::abs(electrons / molecule.electrons() - 1) < quadrature_tolerance + file.orthonormality &&
          std::abs(kinetic / analytic - 1) < quadrature_tolerance)) {
      if (attempt < 3) continue;
      throw ConvergenceError(
          fmt::format("the quadrature gives {:.9g} of {:.9g} electrons and {:.9g} of the kinetic energy "
                      "{:.9g}; try a larger refinement",
                      electrons, molecule.electrons(), kinetic, analytic));
    }

    Record record;
    record.set("format", "molden").set("formula", formula(molecule)).set("electrons", electrons);
    if (molecule.nuclei.size() == 1) record.set("Z", molecule.nuclear_charge());
    record.set("charge", molecule.nuclear_charge() - molecule.electrons());
    record.set("spin", molecule.polarized() ? "polarized" : "restricted").set("convention", file.convention);
    record.set("basis_functions", file.basis_functions).set("points", profile.size());
    for (const std::string& warning : file.warnings) record.warn(warning);
    Record& energy = record.group("energy");
    energy.set("kinetic", kinetic, "hartree", "kinetic energy");
    energy.set("nuclear", nuclear_attraction(molecule, grid, total.rho), "hartree",
               "attraction of electrons and nuclei");
    Record& check = record.group("check");
    check.set("electrons", molecule.electrons(), "1", "sum of the occupations");
    check.set("kinetic", analytic, "hartree", "kinetic energy from analytic integrals");
    check.set("orthonormality", file.orthonormality, "1", "largest deviation of the orbitals' overlaps");
    if (quadrature.min_density > 0) record.set("min_density", quadrature.min_density);
    profile = without_tails(std::move(profile), quadrature.min_density);
    add_functionals(record, profile, analysis.functionals);
    density::Profile coarse =
        without_tails(import::profile(molecule, import::multicentre_grid(molecule, 0.7 * quadrature.refinement)),
                      quadrature.min_density);
    add_grid_errors(record, coarse, analysis);
    record.put("cells", cells_record(molecule, grid, total));
    return {std::move(record), std::move(grid.points), std::move(profile), std::move(coarse)};
  }
}

}  // namespace highz::study
