// [molecules]: kinetic energies of molecules and of their atomization (PC07, Table II), and the Liu–Parr expansion
// cell by cell (Liu–Parr paper, Eq. 19–21).
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/papers/liu_parr.hpp"
#include "highz/papers/sections.hpp"
#include "highz/study/imported.hpp"

namespace highz::papers {

using namespace study;

namespace {

/// The polynomials in Z are fitted to hydrogen … krypton, as in the paper.
constexpr int last_fitted_z = 36;
/// Below this, GE4 of the free oxygen atom is ruled by near-nodes of a spin density and does not converge.
constexpr double default_min_density = 1e-8;

struct Plan {
  std::vector<std::string> functionals;
  std::vector<int> degrees;
  std::vector<std::pair<std::string, Task>> molecules;
  /// The free atoms, by Z.
  std::map<int, Task> atoms;
  std::vector<Task> fitted_atoms;
};

std::filesystem::path molden_path(const Settings& settings, const std::string& name) {
  const std::filesystem::path folder = settings.text("folder");
  std::filesystem::path path = folder / (name + ".molden");
  if (std::error_code ignored; !std::filesystem::exists(path, ignored))
    throw InputError(fmt::format("{} is missing; 'highz-orbitals -o {}' writes the files for Table II of PC07",
                                 text::printable(path.string()), text::printable(folder.string())));
  return path;
}

std::vector<import::Nucleus> nuclei(const std::filesystem::path& path) {
  const ImportedFile file = read_imported(path, 0);
  const auto* molden = std::get_if<import::MoldenFile>(&file.content);
  if (molden == nullptr) throw InputError(fmt::format("{} is not a Molden file", text::printable(path.string())));
  return molden->molecule.nuclei;
}

Plan make_plan(const Settings& settings) {
  if (!settings.has("folder")) throw InputError("give the folder that holds the Molden files");
  Plan plan{.functionals = {"tf", "ge2", "ge4", "pc07", "lp97"}};
  for (const std::string& name : analysis_from(settings).functionals)
    if (std::ranges::count(plan.functionals, name) == 0) plan.functionals.push_back(name);
  const auto task = [&](const std::filesystem::path& path) {
    Settings table;
    table.set("file", path.string()).set("refinement", settings.real("refinement", 1));
    table.set("min_density", settings.real("min_density", default_min_density));
    return evaluate_section()
        .plan(table.set_list("functional", {plan.functionals.begin(), plan.functionals.end()}))
        .front();
  };

  std::vector<std::string> names = settings.texts("molecule");
  if (names.empty()) names = {"H2", "HF", "H2O", "CH4", "NH3", "CO", "F2", "HCN", "N2", "CN", "NO", "O2"};
  for (const std::string& name : names) {
    if (std::ranges::count(names, name) > 1) throw InputError(fmt::format("{} is listed twice", text::quote(name)));
    plan.molecules.emplace_back(name, task(molden_path(settings, name)));
    for (const import::Nucleus& nucleus : nuclei(molden_path(settings, name))) {
      if (plan.atoms.contains(nucleus.z)) continue;
      const auto path = molden_path(settings, atom::symbol(nucleus.z));
      if (const auto found = nuclei(path); found.size() != 1 || found[0].z != nucleus.z)
        throw InputError(
            fmt::format("{} is not one atom of {}", text::printable(path.string()), atom::symbol(nucleus.z)));
      plan.atoms.emplace(nucleus.z, task(path));
    }
  }

  plan.degrees = settings.integers("degree");
  if (!plan.degrees.empty() && plan.atoms.rbegin()->first > last_fitted_z)
    throw InputError("the polynomials in Z reach only to krypton; leave the degrees out");
  for (int z = 1; z <= last_fitted_z && !plan.degrees.empty(); ++z)
    plan.fitted_atoms.push_back(
        atoms_section().plan(Settings{}.set("species", atom::symbol(z)).set("method", "hf")).front());
  return plan;
}

std::vector<Task> tasks(const Settings& settings) {
  const Plan plan = make_plan(settings);
  std::vector<Task> all = plan.fitted_atoms;
  for (const auto& [name, task] : plan.molecules) all.push_back(task);
  for (const auto& [z, task] : plan.atoms) all.push_back(task);
  return all;
}

/// One way to find the kinetic energy from the record of a molecule or an atom; nothing where it has no value.
struct Column {
  std::string name, long_name;
  std::function<std::optional<double>(const Record&)> energy;
  /// Whether the other columns are measured against this one.
  bool reference = false;
};

Column stored(const std::string& name, const std::string& long_name, const std::string& path) {
  return {name, long_name, [path](const Record& system) {
            return system.has_number(path) ? std::optional(system.number(path)) : std::nullopt;
          }};
}

Column cell_sum(const std::string& name, const std::string& long_name, const std::string& path) {
  return {name, long_name, [path](const Record& system) {
            return system.has(path) ? std::optional(system.array(path).sum()) : std::nullopt;
          }};
}

Column polynomial_column(const liu_parr::Family& family, int degree) {
  const auto polynomials = functionals::fit_z_polynomials(family.z, family.integrals, degree);
  return {fmt::format("lp97_cells_z{}", degree),
          fmt::format("Liu-Parr by cells, with fitted polynomials of degree {}", degree),
          [polynomials](const Record& system) {
            const Array z = system.array("cells/Z");
            const Matrix integrals = system.matrix("cells/detail/integrals");
            double sum = 0;
            for (Index a = 0; a < z.size(); ++a)
              sum += functionals::LiuParr{}.energy(integrals.row(a).transpose(), polynomials(z[a]));
            return std::optional(sum);
          }};
}

std::vector<Column> columns(const Plan& plan, const Results& results, Record& output) {
  std::vector<Column> all{stored("exact", "from the orbitals", "energy/kinetic")};
  all.front().reference = true;
  for (const std::string& text : plan.functionals) {
    const std::string name = safe_name(functionals::result_name(text));
    all.push_back(stored(name, text, "functionals/" + name));
  }
  all.push_back(cell_sum("lp97_cells", "Liu-Parr by cells", "cells/lp97"));
  all.push_back(cell_sum("lp97_cells_cubics", "Liu-Parr by cells, with the printed cubics", "cells/lp97_cubics"));
  if (plan.degrees.empty()) return all;

  std::vector<std::string> species;
  std::vector<const Record*> fitted;
  for (const Task& task : plan.fitted_atoms) {
    species.push_back(task.label);
    fitted.push_back(results.of(task));
  }
  if (std::ranges::count(fitted, nullptr) > 0) {
    output.warn("the polynomials in Z are left out: an atom of their fit has no result");
    return all;
  }
  const auto family = liu_parr::family(species, fitted, functionals::LiuParr{}.terms());
  for (const int degree : plan.degrees) all.push_back(polynomial_column(family, degree));
  return all;
}

/// A molecule and, for each of its nuclei, the free atom.
struct Row {
  const Record* molecule;
  std::vector<const Record*> atoms;
};

/// The molecules' energies and the atoms' minus the molecules', as two columns; nothing if a value is missing.
std::optional<Eigen::ArrayX2d> energies(const Column& column, const std::vector<Row>& rows) {
  Eigen::ArrayX2d table(rows.size(), 2);
  for (Index i = 0; i < table.rows(); ++i) {
    const double whole = column.energy(*rows[i].molecule).value_or(NAN);
    table.row(i) << whole, -whole;
    for (const Record* atom : rows[i].atoms) table(i, 1) += column.energy(*atom).value_or(NAN);
  }
  return table.allFinite() ? std::optional(table) : std::nullopt;
}

void finish(const std::vector<Settings>& tables, Results& results) {
  if (tables.empty()) return;
  const Plan plan = make_plan(tables.front());
  Record& output = results.root.group("molecules");
  std::vector<std::string> names, paths;
  std::vector<Row> rows;
  for (const auto& [name, task] : plan.molecules) {
    Row row{results.of(task), {}};
    if (row.molecule != nullptr)
      for (const double z : row.molecule->array("cells/Z"))
        row.atoms.push_back(results.of(plan.atoms.at(static_cast<int>(z))));
    if (row.molecule == nullptr || std::ranges::count(row.atoms, nullptr) > 0) {
      output.warn(fmt::format("{} is left out: it or one of its atoms has no result", text::printable(name)));
      continue;
    }
    names.push_back(text::printable(name));
    paths.push_back(results.paths.at(task.id()));
    rows.push_back(row);
  }
  if (rows.empty()) return;

  output.axis("molecule", names, "1", "molecule").add("path", paths, {"molecule"}, "1", "the molecule's own group");
  Record &kinetic = output.group("kinetic"), &atomization = output.group("atomization");
  for (Record* table : {&kinetic, &atomization})
    table->axis("molecule", names, "1", "molecule").display = Display::table;
  for (const Column& column : columns(plan, results, output)) {
    const auto table = energies(column, rows);
    if (!table) {
      output.warn(fmt::format("{} is left out: it has no value for some of the systems", column.name));
      continue;
    }
    kinetic.add(column.name, table->col(0), {"molecule"}, "hartree", "kinetic energy: " + column.long_name);
    atomization.add(column.name, table->col(1), {"molecule"}, "hartree", "atoms minus molecule: " + column.long_name);
    if (column.reference) continue;
    output.group("kinetic_mare")
        .set(column.name, (table->col(0) / kinetic.array("exact") - 1).abs().mean(), "1",
             "mean absolute relative error");
    output.group("atomization_mae")
        .set(column.name, (table->col(1) - atomization.array("exact")).abs().mean(), "hartree", "mean absolute error");
  }
}

Record headline(const Record& root) {
  const Record& molecules = root.at("molecules");
  std::vector<std::string> names;
  std::vector<double> kinetic, atomization;
  for (const Dataset& error : molecules.at("kinetic_mare").datasets) {
    names.push_back(error.name);
    kinetic.push_back(molecules.number("kinetic_mare/" + error.name));
    atomization.push_back(molecules.number("atomization_mae/" + error.name));
  }
  Record table{.display = Display::table};
  return table.set("title", fmt::format("mean absolute errors of {} molecules", molecules.strings("molecule").size()))
      .axis("functional", names, "1", "kinetic functional")
      .add("kinetic energy (relative)", kinetic, {"functional"}, "1", "mean absolute relative error")
      .add("its change on atomization (hartree)", atomization, {"functional"}, "1", "mean absolute error");
}

}  // namespace

Section molecules_section() {
  std::vector<Option> options{
      {.name = "folder", .type = Type::path, .help = "holds NAME.molden for each molecule and each of its elements"},
      {.name = "molecule",
       .type = Type::text,
       .help = "the names (default: the twelve of PC07's Table II)",
       .plural = "molecules"},
      functional_option(),
      {.name = "degree",
       .type = Type::integer,
       .help = "degrees of Z polynomials to fit to Hartree-Fock atoms (default: none)",
       .plural = "degrees",
       .min = 0,
       .max = 30}};
  for (const Option& option : quadrature_options(default_min_density)) options.push_back(option);
  return {.name = "molecules",
          .help = "Atomization kinetic energies, and the Liu-Parr expansion in nearest-nucleus cells",
          .options = options,
          .plan = tasks,
          .finish = finish,
          .headline = headline};
}

}  // namespace highz::papers
