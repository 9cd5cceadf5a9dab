// Atoms, models, files and central potentials, through the same options and tasks as the commands.
#include "system.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/suggestion.hpp"
#include "functionals/exact_exchange.hpp"
#include "functionals/notation.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/study/sections.hpp"
#include "observables/atom.hpp"
#include "observables/stored_orbitals.hpp"
#include "study/jobs.hpp"
#include "study/molecule.hpp"
#include "study/orbital_free_task.hpp"
#include "study/rpa_tasks.hpp"

namespace highz::python {
namespace {

using record::Record;
using study::Settings;

Settings settings_from(const study::Section& section, const Keywords& keywords) {
  std::vector<std::string> known;
  for (const study::Option& option : section.options)
    if (!option.study_only) known.push_back(option.name);
  Settings settings;
  for (const auto& [name, given] : keywords) {
    if (std::ranges::count(known, name) == 0) {
      const std::string suggestion = text::did_you_mean(name, known);
      throw InputError(fmt::format("unknown keyword {}{} The keywords are {}", text::quote(name),
                                   suggestion.empty() ? "." : suggestion, fmt::join(known, ", ")));
    }
    const study::Option& option = *std::ranges::find(section.options, name, &study::Option::name);
    std::vector<study::Value> values;
    try {
      for (const std::string& value : given) values.push_back(study::checked(option, value));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", name, error.what()));
    }
    settings.set_list(name, std::move(values));
  }
  return settings;
}

void use(const OwnMethod& method, scf::Options& options) {
  options.method = scf::Method::libxc;
  options.xc = method.xc;
  options.factors = method.factors;
}

study::Context polling(const Poll& poll) {
  return {.tick = [&poll](std::string_view, const std::function<std::vector<double>()>&) { poll(); }};
}

Record run_task(const study::Task& task, const Poll& poll) {
  Record record = task.run(polling(poll));
  study::complete_rpa(record, polling(poll));
  return record;
}

System with_stored_profile(Record record) {
  Density density{observables::stored_profile(record)};
  return {std::move(record), std::move(density)};
}

/// The potential of all electrons but one, spread as in Tietz's form of the Thomas–Fermi atom. Without a nucleus
/// nothing is known of their spread, and the iteration starts from the bare potential.
Array first_screening(const atom::Atom& atom, const Array& r) {
  if (atom.z == 0) return Array::Zero(r.size());
  const double length = 1.65 / std::cbrt(atom.z);
  return std::clamp(atom.electrons() - 1, 0.0, atom.z - 1.0) * (2 * length + r) / (length + r).square();
}

/// Adds a constant to the external potential.
void shift_potential(scf::Solution& solution, double shift) {
  solution.background_potential += shift;
  solution.energy.nuclear += shift * solution.atom.electrons();
  solution.homo += shift;
  for (scf::Orbital& orbital : solution.orbitals) orbital.energy += shift;
}

}  // namespace

void OwnMethod::add(double weight, const std::string& text) {
  for (const functionals::Summand& summand : functionals::parse_sum(text)) {
    if (summand.formula) {
      factors.push_back(weight * summand.weight * functionals::formula_of(summand));
      continue;
    }
    const bool own = functionals::is_exact_exchange(summand) || summand.name.starts_with("ll-");
    const std::vector<functionals::Libxc> as_typed{{summand.name, summand.parameters}};
    for (const auto& [name, parameters] : own ? as_typed : functionals::libxc_functionals(summand)) {
      xc += fmt::format("{}{}*{}", xc.empty() ? "" : "+", weight * summand.weight, name);
      for (const auto& [key, value] : parameters) xc += fmt::format(":{}={}", key, value);
    }
  }
}

System solve_atom(const Keywords& keywords, const std::optional<OwnMethod>& method, const Poll& poll) {
  static const study::Section section = study::atoms_section();
  study::AtomJob job = study::atom_jobs(settings_from(section, keywords)).at(0);
  if (method) use(*method, job.options);
  System system = with_stored_profile(run_task(study::atom_task(job), poll));
  if (system.density.profile.spins[0].exchange.size() > 0)
    system.density.orbitals = observables::stored_wavefunction(system.record, job.options);
  return system;
}

System solve_orbital_free(const Keywords& keywords, const std::optional<OwnMethod>& method,
                          const functionals::NamedFunctional& kinetic, const Poll& poll) {
  static const study::Section section = study::atoms_section();
  study::AtomJob job = study::orbital_free_jobs(settings_from(section, keywords)).at(0);
  if (method) use(*method, job.options);
  return with_stored_profile(run_task(study::orbital_free_task(job, kinetic), poll));
}

System solve_model(const Keywords& keywords, const std::optional<OwnMethod>& method, const Poll& poll) {
  static const study::Section section = study::models_section();
  const Settings settings = settings_from(section, keywords);
  study::ModelJob job = study::model_jobs(settings).at(0);
  if (method) use(*method, job.solver ? *job.solver : job.solver.emplace(study::cluster_solver("lda")));
  const study::Analysis analysis = study::analysis_from(settings);
  System system;
  const auto keep = [&](const study::Model& model, Record& record) {
    model.describe(record, analysis.functionals);
    system.density.profile = model.profile;
    if (record.has("surface_weight")) system.density.surface_rs = record.number("rs");
  };
  system.record = run_task(study::model_task(job, "models", "", keep), poll);
  return system;
}

System load_file(const Keywords& keywords) {
  static const study::Section section = study::evaluate_section();
  const Settings settings = settings_from(section, keywords);
  const study::Analysis analysis = study::analysis_from(settings);
  const study::Quadrature quadrature{settings.real("refinement", 1), settings.real("min_density", 0)};
  const auto charge = settings.has("charge") ? std::optional(settings.real("charge")) : std::nullopt;
  const import::File file = study::read_imported(settings.text("file"), charge).content;
  if (const auto* table = std::get_if<import::SlaterTable>(&file)) {
    if (quadrature.min_density > 0) throw InputError("min_density applies only to orbitals in Gaussian functions");
    System system = with_stored_profile(study::imported_record(*table, analysis, quadrature));
    system.density.orbitals = import::wavefunction(*table, quadrature.refinement);
    return system;
  }
  if (analysis.nonlocal) throw InputError("nonlocal needs a spherical atom, not orbitals in Gaussian functions");
  auto [record, points, profile, coarse] =
      study::molecule_on_grid(std::get<import::MoldenFile>(file), analysis, quadrature);
  record::Data positions(points);
  record.datasets.push_back(
      {"position", std::move(positions), {"point", "coordinate"}, "bohr", "where each point lies"});
  return {std::move(record), {std::move(profile), std::move(coarse)}};
}

System solve_in_potential(const Potential& potential, const Keywords& keywords, const std::optional<OwnMethod>& method,
                          const Poll& poll) {
  static const study::Section section = study::atoms_section();
  const Settings settings = settings_from(section, keywords);
  const study::Analysis analysis = study::analysis_from(settings);
  scf::Options options = study::solver_options(settings);
  if (method) use(*method, options);
  options.on_iteration = [&](const scf::Iteration&) { poll(); };
  const atom::Atom atom{potential.z, atom::parse_configuration(settings.text("configuration"))};
  const radial::Mesh mesh(potential.edges);
  // The solver takes a level for bound if it lies below zero, so a potential that confines is lowered meanwhile.
  const double rim = std::max(potential.v.tail(1)[0], 0.0);
  const Array screening =
      options.method == scf::Method::bare ? Array::Zero(mesh.size()) : first_screening(atom, mesh.r());
  scf::Solution solution = scf::solve(scf::CentralField{atom, mesh, potential.v - rim, screening}, options);
  shift_potential(solution, rim);

  System system{.density = {.profile = scf::profile(solution), .orbitals = solution}};
  const density::Profile& profile = system.density.profile;
  Record& record = system.record;
  record.set("Z", atom.z).set("electrons", atom.electrons()).set("method", study::method_name(options));
  record.set("spin", solution.spin == scf::Spin::polarized ? "polarized" : "restricted");
  record.set("configuration", atom::to_string(solution.atom.shells));
  record.set("converged", true).set("iterations", solution.iterations);
  record.set("homo", solution.homo, "hartree", "energy of the highest occupied level");
  observables::add_energies(record, solution.energy);
  if (!solution.remark.empty()) record.warn(solution.remark);
  observables::add_profile(record, profile);
  observables::add_potentials(record, solution, profile);
  observables::add_orbitals(record, solution);
  observables::add_functionals(record, record, profile, analysis, &solution);
  if (atom.z > 0 && observables::has_1s(solution.atom))
    observables::add_nucleus(record, profile, scf::nucleus(solution, atom.z), analysis);
  if (const auto rpa = study::rpa_from(settings)) study::add_rpa_input(record, *rpa, solution, profile);
  study::complete_rpa(record, polling(poll));
  return system;
}

}  // namespace highz::python
