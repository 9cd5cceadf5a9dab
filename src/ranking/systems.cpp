#include "systems.hpp"

#include <algorithm>

#include "cache.hpp"
#include "highz/core/text.hpp"
#include "highz/observables/describe.hpp"
#include "highz/study/atom_task.hpp"
#include "highz/study/model_task.hpp"
#include "papers/pc07/paper_systems.hpp"
#include "study/rpa_tasks.hpp"

namespace highz::ranking {
namespace {

using record::Record;
using study::Task;

/// Every neutral atom up to radon whose subshells are all closed.
constexpr std::string_view closed_shell_species = "He Be Ne Mg Ar Ca Zn Kr Sr Pd Cd Xe Ba Yb Hg Rn";

/// What stored_profile() reads, and no more.
void add_density(Record& record, const density::Profile& profile) {
  observables::add_profile(record, profile);
  const std::vector<std::string> derived{"tau_w", "F_s", "F_s_w", "F_x", "alpha", "s", "q"};
  std::erase_if(record.datasets, [&](const auto& dataset) { return std::ranges::count(derived, dataset.name) > 0; });
}

/// What the exact potentials are read from, out of all that describes a system with the OEP.
void add_exact_potentials(Record& record, const Record& all) {
  for (const char* name : {"v_ks", "v_xc"})
    if (const record::Dataset* potential = all.find_dataset(name)) record.datasets.push_back(*potential);
}

Task atom_density(const std::string& group, const atom::Atom& atom, scf::Method method) {
  const auto work = [](const scf::Solution& solution, const density::Profile& profile, Record& record) {
    add_density(record, profile);
    if (solution.atom.z != heavy_z) {
      Record all;
      observables::add_profile(all, profile);
      observables::add_potentials(all, solution, profile);
      add_exact_potentials(record, all);
      return;
    }
    const density::Cusp cusp = density::cusp(scf::nucleus(solution, heavy_z));
    record.set("F_s", cusp.f_s).set("F_x", cusp.f_x);
  };
  return study::atom_task({atom, {.method = method}}, {.group = group, .run = work});
}

Task model_density(const std::string& group, const study::ModelJob& job) {
  return study::model_task(job, group, "", [](const study::Model& model, Record& record) {
    add_density(record, model.profile);
    if (model.profile.geometry != density::Geometry::spherical) return;
    Record all;
    model.describe(all, {});
    add_exact_potentials(record, all);
  });
}

std::vector<Task> correlation_tasks() {
  const auto work = [](const scf::Solution& solution, const density::Profile& profile, Record& record) {
    add_density(record, profile);
    study::add_rpa_input(record, {}, solution, profile);
  };
  std::vector<Task> tasks{atom_density("hydrogen", atom::ground_state(1), scf::Method::oep)};
  for (const int z : noble_z)
    tasks.push_back(study::atom_task({atom::ground_state(z)}, {.group = "noble", .run = work}));
  return tasks;
}

std::vector<Task> density_tasks(Kind kind) {
  namespace pc07 = papers::pc07;
  if (kind == Kind::correlation) return correlation_tasks();
  std::vector<Task> tasks{atom_density("hydrogen", atom::ground_state(1), scf::Method::oep),
                          atom_density("heavy", atom::ground_state(heavy_z), scf::Method::oep)};
  for (const std::string_view species : text::words(pc07::species_of_paper))
    tasks.push_back(atom_density("atoms", atom::parse(species), scf::Method::hf));
  for (const std::string_view species : text::words(closed_shell_species))
    tasks.push_back(atom_density("closed_shells", atom::parse(species), scf::Method::oep));
  for (const double electrons : pc07::cluster_electrons_of_paper)
    tasks.push_back(model_density("clusters", {"jellium-cluster",
                                               {{"electrons", electrons}, {"rs", pc07::sodium_rs}},
                                               study::cluster_solver(pc07::cluster_method_of_paper)}));
  for (const double rs : pc07::surface_rs_of_paper)
    tasks.push_back(model_density("surfaces", {"jellium-surface", {{"rs", rs}}}));
  return tasks;
}

Record solve_systems(Kind kind, const Options& options) {
  const study::Context context{.tick = [&](std::string_view, const auto&) { options.poll(); }};
  Record solved;
  for (const Task& task : density_tasks(kind)) {
    solved.put(task.path(), task.run(context));
    study::complete_rpa(solved.group(task.path()), context);
  }
  return solved;
}

Systems systems_in(const Record& group) {
  Systems systems;
  for (const Record& system : group.groups)
    systems.push_back({.label = system.name,
                       .profile = observables::stored_profile(system),
                       .kinetic = system.number("energy/kinetic"),
                       .exchange = system.number("energy/exchange"),
                       .rs = system.has("rs") ? system.number("rs") : 0,
                       .kinetic_potential = system.has("v_ks") ? Array(-system.array("v_ks")) : Array(),
                       .exchange_potential = system.has("v_xc") ? system.array("v_xc") : Array(),
                       .correlation = system.has("rpa") ? system.number("rpa/correlation_plus") : 0});
  return systems;
}

}  // namespace

std::string definition_of_systems(Kind kind) {
  std::string definition;
  for (const Task& task : density_tasks(kind)) definition += task.id() + '\n';
  return definition;
}

Densities load_densities(Kind kind, const Options& options) {
  const auto solve = [&] { return solve_systems(kind, options); };
  if (kind == Kind::correlation) {
    const Record solved =
        cached({"rpa", "the RPA of the benchmark's atoms", definition_of_systems(kind)}, options, solve);
    return {.hydrogen = systems_in(solved.at("hydrogen")).front(), .noble = systems_in(solved.at("noble"))};
  }
  const Record solved = cached({"densities", "the benchmark's densities", definition_of_systems(kind)}, options, solve);
  const Record& heavy = solved.at("heavy").groups.front();
  return {.atoms = systems_in(solved.at("atoms")),
          .clusters = systems_in(solved.at("clusters")),
          .surfaces = systems_in(solved.at("surfaces")),
          .hydrogen = systems_in(solved.at("hydrogen")).front(),
          .heavy = systems_in(solved.at("heavy")).front(),
          .closed_shells = systems_in(solved.at("closed_shells")),
          .f_s = heavy.number("F_s"),
          .f_x = heavy.number("F_x")};
}

}  // namespace highz::ranking
