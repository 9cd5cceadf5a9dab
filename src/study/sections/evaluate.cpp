// [[evaluate]]: functionals on wave functions from other programs.
#include <fmt/format.h>

#include <memory>

#include "functionals/exact_exchange.hpp"
#include "functionals/libxc_use.hpp"
#include "functionals/notation.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/study/imported.hpp"
#include "highz/study/sections.hpp"
#include "study/headlines.hpp"

namespace highz::study {
namespace {

/// Per nucleus, at refinement 1.
constexpr double points_per_cell = 1e5;

void plan_molecule(const import::Molecule& molecule, const Analysis& analysis, double refinement, Task& task) {
  if (analysis.nonlocal) throw InputError("the non-local ingredients need a spherical atom, not a Molden file");
  functionals::refuse_nonlocal_formulas(analysis.functionals, "a Molden file");
  functionals::refuse_hybrids(analysis.functionals, "a Molden file");
  const double points = points_per_cell * std::ssize(molecule.nuclei) * std::pow(refinement, 3);
  if (points > import::max_grid_points)
    throw InputError(
        fmt::format("the grid would have about {:.1e} points, and the limit is {:.0e}; lower the refinement", points,
                    import::max_grid_points));
  double products = 0;
  for (const import::OrbitalSet& set : molecule.orbitals) products += set.coefficients.size();
  task.seconds = points * (5e-7 * (1 + std::ssize(analysis.functionals)) + 5e-10 * products);
  task.bytes += 400 * points;
}

Task file_task(const std::filesystem::path& path, const Settings& settings) {
  Analysis analysis = analysis_from(settings);
  if (analysis.functionals.empty())
    analysis.functionals = {"tf", "vw", "ge2", "ge4", "pc07", "lp97", "pbe", "tpss", "ll-tpss"};
  const Quadrature quadrature{settings.real("refinement", 1), settings.real("min_density", 0)};
  const auto charge = settings.has("charge") ? std::optional(settings.real("charge")) : std::nullopt;
  const auto file = std::make_shared<const ImportedFile>(read_imported(path, charge));
  const std::string name = text::printable(path.filename().string());

  Task task{.group = "evaluate", .seconds = 0.3, .uses_libxc = functionals::uses_libxc(analysis.functionals)};
  task.key = fmt::format("file={} content={} charged={} refinement={} min_density={} {}", name, file->fingerprint,
                         charge.has_value(), quadrature.refinement, quadrature.min_density, analysis.key());
  // The charge decides how a file with one spin or with ghost atoms is read.
  if (charge) task.key += fmt::format(" charge={}", *charge);
  if (const auto* molden = std::get_if<import::MoldenFile>(&file->content)) {
    task.label = path.stem().string();
    plan_molecule(molden->molecule, analysis, quadrature.refinement, task);
  } else {
    if (quadrature.min_density > 0) throw InputError("a minimum density applies only to Molden files");
    task.label = atom::label(std::get<import::SlaterTable>(file->content).atom);
  }
  task.run = [=](const Context&) {
    Record record =
        std::visit([&](const auto& content) { return imported_record(content, analysis, quadrature); }, file->content);
    record.set("file", name).set("converged", true);
    return record;
  };
  return task;
}

std::vector<Task> plan(const Settings& settings) {
  const std::vector<std::string> paths = settings.texts("file");
  if (paths.empty()) throw InputError("give a file, or a list of files");
  if (paths.size() > max_tasks) throw InputError(fmt::format("the limit is {} files", max_tasks));
  std::vector<Task> tasks;
  tasks.reserve(paths.size());
  for (const std::string& path : paths) tasks.push_back(file_task(path, settings));
  return tasks;
}

Record headline(const Record& root) {
  return systems_table(root.at("evaluate"), {{"exact kinetic", "energy/kinetic"}}).set("title", "energies in hartree");
}

}  // namespace

Section evaluate_section() {
  std::vector<Option> options{{.name = "file",
                               .type = Type::path,
                               .help = "a Molden file, or a table of Slater-type orbitals",
                               .plural = "files",
                               .positional = true},
                              functional_option(),
                              {.name = "charge",
                               .type = Type::real,
                               .help = "the charge that the system must have (default: what the file gives)",
                               .min = -1e5,
                               .max = 1e5}};
  for (const Option& option : quadrature_options(0)) options.push_back(option);
  options[1].help += " (default: tf, vw, ge2, ge4, pc07, lp97, pbe, tpss and ll-tpss)";
  for (const Option& option : nonlocal_options()) options.push_back(option);
  return {.name = "evaluate",
          .command = "evaluate",
          .help = "Functionals on a wave function from another program",
          .repeated = true,
          .options = options,
          .plan = plan,
          .headline = headline};
}

}  // namespace highz::study
