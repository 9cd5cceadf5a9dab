#include "highz/study/atom_task.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "functionals/catalogue.hpp"
#include "functionals/common_names.hpp"
#include "functionals/libxc_use.hpp"
#include "functionals/notation.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/registry.hpp"
#include "mesh_error.hpp"
#include "observables/atom.hpp"
#include "scf/methods.hpp"
#include "study/ionization.hpp"
#include "study/rpa_tasks.hpp"

namespace highz::study {
namespace {

using observables::Description;
using scf::Method;

/// The mesh of the error estimate has this many times the elements.
constexpr double finer_mesh = 1.5;
/// Up to this Z an aufbau search is long by the number of its solutions, each of them too small to divide among ranks.
constexpr int heaviest_undivided_aufbau = 5000;
/// Beyond the periodic table a configuration is long, and a task's key holds only its fingerprint.
constexpr int last_element = 118;

std::string spin_name(scf::Spin spin) { return spin == scf::Spin::polarized ? "polarized" : "restricted"; }

/// Whether the job is a member of the noble series, whose cusp values and energies are extrapolated.
bool noble(const AtomJob& job) {
  const std::vector<int> series = atom::noble_series(job.atom.z);
  return !series.empty() && series.back() == job.atom.z && job.atom.shells == atom::madelung(job.atom.z);
}

scf::Solution solve(const AtomJob& job, const Context& context, bool divided) {
  scf::Options options = job.options;
  options.team = context.team;
  options.divided = divided;
  options.restart = context.restart;
  options.on_iteration = [&](const scf::Iteration& iteration) {
    context.tick(fmt::format("iteration {}, residual {:.0e}", iteration.number, iteration.residual), iteration.state);
  };
  return scf::solve(job.atom, options);
}

/// What the atom is and how it was solved, with its energies.
Record identity(const AtomJob& job, const scf::Solution& solution) {
  const atom::Atom& atom = solution.atom;
  Record record;
  // Aufbau occupations add up to the number that was asked for only within round-off.
  record.set("species", atom::label(job.atom)).set("Z", atom.z).set("electrons", job.atom.electrons());
  record.set("method", method_name(job.options)).set("spin", spin_name(solution.spin));
  if (const std::string definition = method_definition(job.options); definition != method_name(job.options))
    record.set("method_definition", definition);
  record.set("configuration", atom::to_string(atom.shells));
  if (job.options.aufbau) record.set("filling", "aufbau");
  if (const scf::Traits traits = scf::traits_of(job.options);
      traits.nonlocal && traits.exact_exchange && solution.spin == scf::Spin::restricted) {
    const std::string term = job.options.term == atom::Term::ground ? atom::ground_term(atom.shells) : "average";
    if (!term.empty()) record.set("term", term);
  }
  if (solution.smooth_potential > 0)
    record.set("smooth_potential", solution.smooth_potential, "1", "splines of the potential for each factor e of r");
  if (!solution.remark.empty()) record.warn(solution.remark);
  record.set("converged", true).set("iterations", solution.iterations);
  record.set("homo", solution.homo, "hartree", "energy of the highest occupied level");
  add_energies(record, solution.energy);
  return record;
}

Description describe(const AtomJob& job, const Context& context) {
  scf::Solution solution = solve(job, context, /*divided=*/true);
  context.tick("profiles", {});
  const observables::SolvedAtom atom = observables::solved_atom(std::move(solution), job.analysis, context.team);
  Record ionization = job.ionization ? ionization_record(job, atom.solution, context) : Record();
  if (context.team.rank != 0) return {};
  Description description{identity(job, atom.solution)};
  if (noble(job)) description.values.set("series", "noble");
  if (job.ionization) description.values.put("ionization", std::move(ionization));
  observables::describe(atom, description);
  if (job.rpa) add_rpa_input(description.on_mesh, *job.rpa, atom.solution, atom.profile);
  if (!job.radial_functions)
    description.on_mesh.groups.remove_if([](const Record& part) { return part.name == "orbitals"; });
  return description;
}

AtomJob on_finer_mesh(AtomJob job) {
  job.options.refinement *= finer_mesh;
  return job;
}

Task planned(const AtomJob& job) {
  scf::validate(job.atom, job.options);
  const scf::Cost cost = scf::estimate_cost(job.atom, job.options);
  const bool shareable = !job.options.aufbau || job.atom.z > heaviest_undivided_aufbau;
  return {.label = job.label(),
          .key = job.key(),
          .seconds = cost.seconds,
          .bytes = cost.bytes,
          .shareable = shareable,
          .uses_libxc = uses_libxc(job.options) || functionals::uses_libxc(job.analysis.functionals)};
}

}  // namespace

Option method_option() {
  std::string names;
  for (const scf::MethodEntry& known : scf::methods())
    if (!known.name.empty())
      names += fmt::format("{}{}, ", known.name, known.method == scf::Options().method ? " (default)" : "");
  return {
      .name = "method",
      .help =
          names +
          "any name from 'highz functionals' such as blyp or r2scan, or a formula such as 'exchange(1 + 0.1*s) + lyp'"};
}

scf::Options method_from(const Settings& settings) {
  const std::string typed = settings.text("method", "oep");
  std::string name = typed;
  std::erase_if(name, [](char c) { return c == ' ' || c == '\t'; });
  for (const scf::MethodEntry& known : scf::methods())
    if (!name.empty() && name == known.name) return scf::options_for(known);
  // A sum, or a name with parameters, is checked when the task is planned.
  if (name.find_first_of("_+,:=*/()") == std::string::npos && functionals::in_libxc(name).empty() &&
      !name.starts_with("ll-tpss")) {
    const std::string suggestion = functionals::suggest_functionals(name, true);
    throw InputError(fmt::format("unknown method {}{} Choose {}", text::quote(name),
                                 suggestion.empty() ? "." : suggestion, method_option().help));
  }
  // Mistakes are shown in the text as it was typed.
  functionals::parse_sum(typed);
  const std::string definition = functionals::normal_form(typed);
  if (std::ranges::count(scf::methods(), functionals::result_name(definition), &scf::MethodEntry::name) > 0)
    throw InputError(fmt::format("{} is a method of highz; choose another name before '='",
                                 text::quote(functionals::result_name(definition))));
  return {.method = Method::libxc, .xc = definition};
}

std::string method_name(const scf::Options& options) {
  const std::string definition = method_definition(options);
  return definition.find_first_of("=(*/ ") == std::string::npos ? definition : functionals::result_name(definition);
}

std::string method_definition(const scf::Options& options) {
  const std::string_view name = scf::entry_of(options).name;
  return name.empty() ? options.xc : std::string(name);
}

bool uses_libxc(const scf::Options& options) { return scf::traits_of(options).uses_libxc; }

std::string AtomJob::label() const {
  std::string name = atom::label(atom) + '_' + method_name(options);
  if (options.spin && !atom.closed()) name += '_' + spin_name(*options.spin);
  if (options.term == atom::Term::average) name += "_average";
  if (options.aufbau) name += "_aufbau";
  if (options.smooth_potential) name += fmt::format("_smooth{:g}", *options.smooth_potential);
  return name;
}

std::string AtomJob::key() const {
  const std::string smooth = options.smooth_potential ? fmt::format(" smooth={}", *options.smooth_potential) : "";
  return fmt::format(
      "Z={} method={}{} spin={} average={} aufbau={} mesh={} refine={} {} shells={}", atom.z,
      method_definition(options), smooth, options.spin ? spin_name(*options.spin) : "default",
      options.term == atom::Term::average, options.aufbau, options.refinement, refine, analysis.key(),
      atom.z > last_element ? text::fingerprint(atom::to_string(atom.shells)) : atom::to_string(atom.shells));
}

Task atom_task(const AtomJob& job) {
  if (job.analysis.nonlocal && !observables::has_1s(job.atom))
    throw InputError("nonlocal needs an occupied 1s shell, whose radius is the unit of the near-nucleus table");
  Task task = planned(job);
  task.group = "atoms";
  if (!job.radial_functions) task.key += " radial_functions=false";
  if (job.ionization) plan_ionization(task, job);
  if (job.rpa) plan_rpa(task, *job.rpa, job.options, job.atom);
  task.run = [job](const Context& context) { return observables::merged(describe(job, context)); };
  if (job.refine) {
    Task fine = planned(on_finer_mesh(job));
    if (job.ionization) plan_ionization(fine, job);
    task.seconds += fine.seconds;
    task.bytes = fine.bytes;
    task.run = [job](const Context& context) {
      return with_mesh_error([&](const Context& stage) { return describe(job, stage); },
                             [&](const Context& stage) { return describe(on_finer_mesh(job), stage); }, context);
    };
  }
  return task;
}

Task atom_task(const AtomJob& job, const AtomWork& work) {
  Task task = planned(job);
  task.group = work.group;
  task.key += fmt::format(" profile={},{} {}", work.profile.subdivisions, work.profile.exchange, work.key);
  task.seconds += work.seconds;
  task.run = [job, work](const Context& context) {
    const scf::Solution solution = solve(job, context, /*divided=*/false);
    scf::ProfileOptions options = work.profile;
    options.team = context.team;
    Record record = identity(job, solution);
    work.run(solution, scf::profile(solution, options), record);
    return record;
  };
  return task;
}

}  // namespace highz::study
