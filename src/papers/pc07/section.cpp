// [pc07]: the benchmark of Perdew and Constantin, the fit of their functional, and a ranking of all kinetic ones.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>
#include <set>

#include "checks.hpp"
#include "functionals/libxc_use.hpp"
#include "functionals/notation.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/papers/pc07.hpp"
#include "highz/papers/sections.hpp"
#include "highz/study/atom_task.hpp"
#include "highz/systems/jellium_cluster.hpp"
#include "highz/systems/jellium_surface.hpp"
#include "papers/species.hpp"

namespace highz::papers {

using namespace study;

namespace {

using Names = std::vector<std::string>;

constexpr const char* group = "pc07_systems";
/// The rough costs of an atom's or a cluster's scores, for scheduling.
constexpr double seconds_per_functional = 0.002, seconds_for_xc = 0.04;

/// The atoms that the paper draws, with the energy densities that it shows.
const std::map<std::string, Names> drawn{{"He", {"ge4", "pc07"}},
                                         {"Ne", {"ge4", "pc07"}},
                                         {"Zn", {"tpss-x", "ll-tpss-x", "pbe-x", "tpss", "ll-tpss", "pbe", "lda"}},
                                         {"Xe", {"tpss-x", "ll-tpss-x", "lda-x"}}};

struct Plan {
  Names functionals;
  std::vector<Task> atoms, clusters, surfaces;
  /// The same clusters with further methods, by the method's name.
  std::map<std::string, std::vector<Task>> other_clusters;
  std::optional<Task> heavy;
  std::vector<Task> quoted, nonspherical;
};

Names kinetic_functionals(const Settings& settings) {
  Names names = settings.flag("ranking", true) ? functionals::kinetic_names() : pc07::table_functionals();
  for (const std::string& name : analysis_from(settings).functionals) {
    if (functionals::parse(name).kind != functionals::Kind::kinetic)
      throw InputError(fmt::format("{} is not a kinetic functional, so it cannot be ranked", text::quote(name)));
    functionals::add_once(names, name);
  }
  functionals::refuse_nonlocal_formulas(names, "the benchmark's jellium surface");
  return names;
}

std::string key_of(const Names& names) { return text::fingerprint(fmt::format("{}", fmt::join(names, " "))); }

Array plain_weights(const density::Profile& profile) { return profile.weight; }

Task atom_scores(const atom::Atom& atom, const Names& names) {
  AtomWork work{
      .group = group, .key = key_of(names), .seconds = seconds_per_functional * names.size() + seconds_for_xc};
  work.run = [names](const scf::Solution& solution, const density::Profile& profile, Record& record) {
    if (const auto figure = drawn.find(atom::label(solution.atom)); figure != drawn.end()) {
      add_profile(record, profile);
      add_functionals(record, profile, figure->second);
    }
    pc07::add_kinetic_scores(record, {.profile = profile}, names);
    pc07::add_switch_spectrum(record, profile, plain_weights);
    pc07::add_xc_energies(record, profile);
  };
  Task task = atom_task({atom, {.method = scf::Method::hf}}, work);
  task.uses_libxc = true;  // for TPSS
  return task;
}

Task model_scores(const ModelJob& job, const Names& names) {
  Task task = model_task(job, group, key_of(names), [names](const Model& model, Record& record) {
    const bool surface = model.profile.geometry == density::Geometry::planar;
    pc07::add_kinetic_scores(record, model, names);
    pc07::add_switch_spectrum(record, model.profile, surface ? systems::surface_weights : plain_weights);
  });
  task.seconds += seconds_per_functional * names.size();
  task.uses_libxc |= functionals::uses_libxc(names);
  return task;
}

Task heavy_scores(int z, const Names& names) {
  AtomWork work{.group = group, .key = key_of(names)};
  work.run = [names](const scf::Solution&, const density::Profile& profile, Record& record) {
    pc07::add_kinetic_scores(record, {.profile = profile}, names);
  };
  Task task = atom_task({atom::ground_state(z), {.method = scf::Method::oep}}, work);
  task.uses_libxc = functionals::uses_libxc(names);
  return task;
}

std::vector<Task> nonspherical_tasks(const Settings& settings, const Names& species) {
  std::vector<Task> trials;
  for (const std::string& given : settings.texts("nonspherical")) {
    const atom::Atom trial = parse_configured(given);
    if (std::ranges::none_of(
            species, [&](const std::string& name) { return atom::label(atom::parse(name)) == atom::label(trial); }))
      throw InputError(fmt::format("nonspherical has {}, which is not among the species", atom::label(trial)));
    trials.push_back(pc07::nonspherical_task(trial));
  }
  return trials;
}

Plan read(const Settings& settings) {
  Plan plan{kinetic_functionals(settings)};
  const auto reals = [&](const char* name, const std::vector<double>& fallback) {
    return settings.reals(name).empty() ? fallback : settings.reals(name);
  };
  Names species = settings.texts("species");
  if (species.empty())
    for (const std::string_view word : text::words(pc07::species_of_paper)) species.emplace_back(word);
  for (const std::string& name : species) plan.atoms.push_back(atom_scores(atom::parse(name), plan.functionals));
  const auto clusters = [&](const std::string& method) {
    std::vector<Task> all;
    for (const double electrons : reals("cluster_electrons", pc07::cluster_electrons_of_paper))
      all.push_back(model_scores({"jellium-cluster",
                                  {{"electrons", electrons}, {"rs", settings.real("cluster_rs", pc07::sodium_rs)}},
                                  cluster_solver(method)},
                                 plan.functionals));
    return all;
  };
  const std::string leading_method = settings.text("cluster_method", pc07::cluster_method_of_paper);
  plan.clusters = clusters(leading_method);
  Names other_methods = settings.texts("other_cluster_method");
  // By default the method that the paper names stands beside the one that it used.
  if (!settings.has("cluster_method")) other_methods.emplace_back(systems::jellium_lda);
  for (const std::string& method : other_methods)
    plan.other_clusters[method_name(cluster_solver(method))] = clusters(method);
  for (const double rs : reals("surface_rs", pc07::surface_rs_of_paper))
    plan.surfaces.push_back(model_scores({"jellium-surface", {{"rs", rs}}}, plan.functionals));
  if (const int z = settings.integer("heavy_z", 0); z > 0) plan.heavy = heavy_scores(z, plan.functionals);
  if (settings.flag("quoted")) plan.quoted = pc07::quoted_tasks(cluster_solver(leading_method));
  plan.nonspherical = nonspherical_tasks(settings, species);
  return plan;
}

std::vector<Task> tasks(const Settings& settings) {
  const Plan plan = read(settings);
  std::vector<Task> all = plan.atoms;
  all.insert(all.end(), plan.clusters.begin(), plan.clusters.end());
  all.insert(all.end(), plan.surfaces.begin(), plan.surfaces.end());
  // A system that is listed twice would count twice in the means.
  std::set<std::string> labels;
  for (const Task& task : all)
    if (!labels.insert(task.label).second) throw InputError(fmt::format("{} is listed twice", task.label));
  for (const auto& [method, clusters] : plan.other_clusters) all.insert(all.end(), clusters.begin(), clusters.end());
  if (plan.heavy) all.push_back(*plan.heavy);
  all.insert(all.end(), plan.quoted.begin(), plan.quoted.end());
  all.insert(all.end(), plan.nonspherical.begin(), plan.nonspherical.end());
  for (Task& task : all) task.piece = true;
  return all;
}

/// A mean over fewer systems than were asked for would pass for the whole, so a missing one is an error.
std::vector<const Record*> records(const std::vector<Task>& tasks, const Results& results) {
  std::vector<const Record*> found;
  for (const Task& task : tasks) {
    found.push_back(results.of(task));
    if (found.back() == nullptr)
      throw ConvergenceError(fmt::format("PC07 tables are left out, since {} has no result", task.label));
  }
  return found;
}

/// Whether the systems are those of Table I, in any order and whatever the method of the clusters.
bool as_in_paper(const Plan& plan, const Settings& settings) {
  const auto labels = [](const Plan& of) {
    std::set<std::string> all;
    for (const auto* list : {&of.atoms, &of.clusters, &of.surfaces})
      for (const Task& task : *list) all.insert(task.label);
    return all;
  };
  Settings paper;
  if (settings.has("cluster_method")) paper.set("cluster_method", settings.text("cluster_method"));
  return labels(plan) == labels(read(paper)) &&
         settings.real("drop_electrons", pc07::drop_electrons_of_paper) == pc07::drop_electrons_of_paper;
}

void finish(const std::vector<Settings>& tables, Results& results) {
  if (tables.empty()) return;
  const Settings& settings = tables.front();
  const Plan plan = read(settings);
  const pc07::Benchmark benchmark{records(plan.atoms, results), records(plan.clusters, results),
                                  records(plan.surfaces, results),
                                  settings.real("drop_electrons", pc07::drop_electrons_of_paper)};
  Record& output = results.root.group("pc07");
  output.set("atoms", std::ssize(plan.atoms))
      .set("clusters", std::ssize(plan.clusters))
      .set("surfaces", std::ssize(plan.surfaces))
      .set("cluster_method", benchmark.clusters.front()->text("method"))
      .set("drop_electrons", benchmark.drop_electrons)
      .set("systems_of_paper", as_in_paper(plan, settings));
  output.put("table_1", pc07::error_table(benchmark));
  output.put("ll_tpss", pc07::laplacian_level_table(benchmark));
  output.put("ranking", pc07::ranking(benchmark, plan.heavy ? results.of(*plan.heavy) : nullptr, plan.functionals));
  output.put("curves", pc07::curves());
  output.put("fit", pc07::fit(benchmark));
  for (const auto& [method, clusters] : plan.other_clusters) {
    pc07::Benchmark other = benchmark;
    other.clusters = records(clusters, results);
    Record& tables_of_method = output.group("other_clusters/" + safe_name(method));
    tables_of_method.set("cluster_method", method);
    tables_of_method.put("table_1", pc07::error_table(other));
    tables_of_method.put("fit", pc07::fit(other));
    tables_of_method.put("ranking", pc07::ranking(other, nullptr, plan.functionals));
  }
  if (!plan.quoted.empty()) output.put("quoted", pc07::quoted_table(records(plan.quoted, results)));
  if (!plan.nonspherical.empty())
    output.put("nonspherical", pc07::nonspherical_table(benchmark, records(plan.nonspherical, results)));
}

/// The best functionals, and those of Table I wherever they stand.
Record headline(const Record& root) {
  constexpr Index best = 5;
  const Record& ranking = root.at("pc07/ranking/energy");
  const Names& all = ranking.strings("functional");
  std::vector<Index> rows;
  Names names;
  for (Index i = 0; i < std::ssize(all); ++i) {
    if (i >= best && std::ranges::count(pc07::table_functionals(), all[i]) == 0) continue;
    rows.push_back(i);
    names.push_back(all[i]);
  }
  Record table{.display = Display::table};
  table.set("title", fmt::format("ranking of {} kinetic functionals by their mean relative error, with {} clusters",
                                 all.size(), root.text("pc07/cluster_method")));
  table.axis("functional", names, "1", "kinetic functional");
  for (const char* column : {"rank", "error", "atoms", "clusters", "liquid_drop"})
    table.add(column, Array(ranking.array(column)(rows)), {"functional"}, "1", column);
  return table;
}

}  // namespace

Section pc07_section() {
  return {
      .name = "pc07",
      .help = "Kinetic functionals on atoms, jellium clusters and jellium surfaces: Table I, the fit and a ranking",
      .options =
          {{.name = "species",
            .type = Type::text,
            .help = "atoms and ions (default: the paper's 50)",
            .plural = "species"},
           {.name = "cluster_electrons",
            .type = Type::real,
            .help = "sizes of the clusters (default: the paper's nine)",
            .plural = "cluster_electrons"},
           {.name = "cluster_rs", .type = Type::real, .help = "Wigner-Seitz radius of the clusters (default 3.93)"},
           {.name = "cluster_method",
            .help = "method of the clusters, as for an atom (default: oep, with lda_x+lda_c_pw beside it)"},
           {.name = "other_cluster_method",
            .help = "repeat Table I, the fit and the ranking with clusters of this method",
            .plural = "other_cluster_methods"},
           {.name = "surface_rs",
            .type = Type::real,
            .help = "Wigner-Seitz radii of the surfaces (default 2, 4 and 6)",
            .plural = "surface_rs"},
           {.name = "drop_electrons",
            .type = Type::real,
            .help = "electrons of the liquid drop (default 8)",
            .min = 1,
            .max = 1e12},
           {.name = "ranking", .type = Type::flag, .help = "rank all kinetic functionals, libxc's too (default true)"},
           {.name = "functional", .help = "more kinetic functionals to rank", .plural = "functionals"},
           {.name = "heavy_z",
            .type = Type::integer,
            .help = "also rank by the error for this neutral atom, with oep (default 0: none)",
            .min = 0,
            .max = atom::max_z},
           {.name = "quoted", .type = Type::flag, .help = "compute the numbers that the paper quotes in its text"},
           {.name = "nonspherical",
            .type = Type::text,
            .help = "species, such as \"N\" or \"Cu [Ar] 3d9 4s2\", to try with whole electrons in their open shell",
            .plural = "nonspherical"}},
      .plan = tasks,
      .finish = finish,
      .headline = headline};
}

}  // namespace highz::papers
