// [orbital_free]: every kinetic functional is minimised, and compared with the Kohn–Sham atom of the same method.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "functionals/notation.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/papers/sections.hpp"
#include "orbital_free/profile.hpp"
#include "study/orbital_free_task.hpp"

namespace highz::papers {

using namespace study;

namespace {

using Names = std::vector<std::string>;

/// The densities are stored on this many radii, for drawing.
constexpr int drawn_radii = 240;

Names kinetic_functionals(const Settings& settings) {
  Names names = settings.flag("known", true) ? functionals::kinetic_names() : Names();
  for (const std::string& name : analysis_from(settings).functionals) functionals::add_once(names, name);
  if (names.empty()) throw InputError("with known = false, give functionals to minimise");
  return names;
}

/// ∫ |ρ − ρ_KS| d³r / N. As both hold N electrons, it is twice the part by which ρ falls short. The integrand has
/// kinks, so `exact` needs fine panels.
double density_error(const orbital_free::LogDensity& density, const density::Profile& exact) {
  std::vector<double> edges = exact.panels->edges();
  if (density.has_edge && density.radius() < edges.back())
    edges.insert(std::ranges::upper_bound(edges, density.radius()), density.radius());
  const radial::Panels panels = radial::Panels(edges, 4).subdivided(8);
  const Array& r = panels.points();
  const Array rho = exact.panels->interpolate(exact.spins[0].rho, r);
  const Array volume = 4 * pi * r.square() * panels.weights();
  return 2 * (volume * (rho - density.rho(r)).max(0)).sum() / (volume * rho).sum();
}

/// Adds the group "minimized" to the record of a Kohn–Sham atom. What a functional does not have is NaN.
void add_minima(Record& record, const scf::Solution& exact, const density::Profile& profile, const Names& names,
                const scf::Options& method) {
  const auto count = std::ssize(names);
  const double exact_rho = scf::nucleus(exact, exact.atom.z, {.exchange = false}).origin.rho[0];
  const Array r = Array::LinSpaced(drawn_radii, std::log(0.01 / exact.atom.z), std::log(10.0)).exp();
  Names keys, outcomes, explanations;
  std::vector<int> minima;
  Array total = Array::Constant(count, NAN), mu = total, rho = total, in_density = total, on_exact = total;
  Matrix densities = Matrix::Constant(count, drawn_radii, NAN);
  for (Index i = 0; i < count; ++i) {
    const functionals::NamedFunctional kinetic = functionals::parse(names[i]);
    const orbital_free::Model model(exact.atom.z, exact.atom.electrons(), kinetic, method);
    const orbital_free::Result result = orbital_free::minimize(model);
    keys.push_back(kinetic.name);
    outcomes.emplace_back(name_of(result.outcome));
    explanations.push_back(result.explanation);
    minima.push_back(static_cast<int>(result.minima.size()));
    on_exact[i] = functionals::integrate(kinetic.functional, profile).value - exact.energy.kinetic;
    if (result.minima.empty()) continue;
    const orbital_free::Solution& lowest = result.minima.front();
    total[i] = lowest.energy.total();
    mu[i] = lowest.chemical_potential;
    rho[i] = model.is_local() ? HUGE_VAL : std::exp(lowest.density.coefficients[0]);
    in_density[i] = density_error(lowest.density, profile);
    densities.row(i) = lowest.density.rho(r);
  }
  const double size = std::abs(exact.energy.total());
  record.group("cusp").set("rho", exact_rho, "bohr^-3", "density at the nucleus");
  record.axis("radius", r, "bohr", "radius")
      .add("rho", profile.panels->interpolate(profile.spins[0].rho, r), {"radius"}, "bohr^-3", "Kohn-Sham density");
  record.group("minimized")
      .axis("functional", keys, "1", "kinetic functional")
      .axis("radius", r, "bohr", "radius")
      .add("outcome", outcomes, {"functional"}, "1", "minimum, or what was found in its place")
      .add("explanation", explanations, {"functional"}, "1", "the outcome in a sentence")
      .add("minima", minima, {"functional"}, "1", "number of minima found")
      .add("total", total, {"functional"}, "hartree", "total energy at the lowest minimum")
      .add("chemical_potential", mu, {"functional"}, "hartree", "chemical potential")
      .add("energy_error", (total - exact.energy.total()) / size, {"functional"}, "1", "(E - E_KS)/|E_KS|")
      .add("density_error", in_density, {"functional"}, "1", "integral of |rho - rho_KS| over N")
      .add("nucleus_error", rho / exact_rho - 1, {"functional"}, "1", "rho(0)/rho_KS(0) - 1")
      .add("fixed_density_error", on_exact / size, {"functional"}, "1", "energy_error on the Kohn-Sham density")
      .add("rho", densities, {"functional", "radius"}, "bohr^-3", "density at the lowest minimum");
}

std::vector<Task> atom_tasks(const Settings& settings) {
  const Names names = kinetic_functionals(settings);
  const scf::Options method = orbital_free_method(settings);
  Names species = settings.texts("species");
  if (species.empty()) species = {"He", "Ne", "Kr", "Rn"};
  // This refuses what needs orbitals.
  for (const std::string& name : names) orbital_free::Model(1, 1, functionals::parse(name), method);
  AtomWork work;
  work.group = "orbital_free_atoms";
  work.key = text::fingerprint(fmt::format("{}", fmt::join(names, " ")));
  work.seconds = 0.1 * static_cast<double>(names.size());
  work.run = [names, method](const scf::Solution& exact, const density::Profile& profile, Record& record) {
    add_minima(record, exact, profile, names, method);
  };
  std::vector<Task> tasks;
  for (const std::string& name : species) {
    Task task = atom_task({atom::parse(name), method}, work);
    if (std::ranges::count(tasks, task.label, &Task::label) > 0)
      throw InputError(fmt::format("{} is listed twice", text::quote(name)));
    task.piece = task.uses_libxc = true;
    task.shareable = false;
    tasks.push_back(std::move(task));
  }
  return tasks;
}

/// The table [pc07] that gives the ranks of `highz rank`.
Settings benchmark_settings(const Settings& settings) {
  const Names own = settings.texts("functional");
  return Settings().set("cluster_method", "oep").set_list("functional", {own.begin(), own.end()});
}

std::vector<Task> tasks(const Settings& settings) {
  std::vector<Task> all = atom_tasks(settings);
  if (settings.flag("ranking", true))
    for (Task& task : pc07_section().plan(benchmark_settings(settings))) all.push_back(std::move(task));
  return all;
}

/// For each name; 0 for a functional that has none.
std::vector<int> benchmark_ranks(const Settings& settings, Results results, const Names& names) {
  pc07_section().finish({benchmark_settings(settings)}, results);
  const Record& ranking = results.root.at("pc07/ranking/energy");
  const Names& ranked = ranking.strings("functional");
  const Array ranks = ranking.array("rank");
  std::vector<int> found;
  for (const std::string& name : names) {
    const Index row = std::ranges::find(ranked, name) - ranked.begin();
    found.push_back(row < ranks.size() ? static_cast<int>(ranks[row]) : 0);
  }
  return found;
}

/// "minimum" if all atoms have one. Otherwise the other outcomes, with their atoms unless all agree.
std::string joint_outcome(const std::vector<const Record*>& atoms, Index row) {
  std::map<std::string, Names> species;
  for (const Record* atom : atoms) species[atom->strings("minimized/outcome")[row]].push_back(atom->text("species"));
  if (species.size() == 1) return species.begin()->first;
  Names parts;
  for (const auto& [outcome, list] : species) parts.push_back(fmt::format("{} ({})", outcome, fmt::join(list, " ")));
  return fmt::format("{}", fmt::join(parts, "; "));
}

void finish(const std::vector<Settings>& tables, Results& results) {
  if (tables.empty()) return;
  std::vector<const Record*> atoms;
  Names species;
  for (const Task& task : atom_tasks(tables.front())) {
    atoms.push_back(results.of(task));
    if (atoms.back() == nullptr)
      throw ConvergenceError(fmt::format("the orbital-free table is left out, since {} has no result", task.label));
    species.push_back(atoms.back()->text("species"));
  }
  const Names all = atoms.front()->strings("minimized/functional");
  const auto mean = [&](const std::string& column) {
    Array sum = Array::Zero(std::ssize(all));
    for (const Record* atom : atoms) sum += atom->array("minimized/" + column).abs();
    return Array(sum / static_cast<double>(atoms.size()));
  };
  // Those with a minimum for every atom come first, by their error. Equal functionals keep their order.
  const Array error = mean("energy_error").isNaN().select(HUGE_VAL, (1e9 * mean("energy_error")).round());
  std::vector<Index> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index row) { return error[row]; });
  Names names, outcomes;
  for (const Index row : order) {
    names.push_back(all[row]);
    outcomes.push_back(joint_outcome(atoms, row));
  }
  Record table{.display = Display::table};
  table.set("species", fmt::format("{}", fmt::join(species, " "))).set("method", atoms.front()->text("method"));
  table.axis("functional", names, "1", "kinetic functional")
      .add("outcome", outcomes, {"functional"}, "1", "minimum, or what was found in its place");
  for (const char* column : {"energy_error", "density_error", "nucleus_error", "fixed_density_error"})
    table.add(column, Array(mean(column)(order)), {"functional"}, "1",
              "mean absolute value of " + atoms.front()->find_dataset(std::string("minimized/") + column)->long_name);
  if (tables.front().flag("ranking", true))
    table.add("rank", benchmark_ranks(tables.front(), results, names), {"functional"}, "1",
              "rank on exact densities, as in 'highz rank'; 0 if it has none");
  results.root.put("orbital_free", std::move(table));
}

/// The best of the functionals that have a minimum.
Record headline(const Record& root) {
  constexpr Index best = 10;
  const Record& all = root.at("orbital_free");
  const Names& names = all.strings("functional");
  const Index with_minimum = std::ranges::count(all.strings("outcome"), "minimum");
  const Index rows = std::min(with_minimum, best);
  Record table{.display = Display::table};
  table.set("title",
            fmt::format("{} of {} kinetic functionals have a minimum for {}{}", with_minimum, names.size(),
                        all.text("species"),
                        rows == 0 ? "" : "; the lowest mean relative errors against Kohn-Sham " + all.text("method")));
  table.axis("functional", Names(names.begin(), names.begin() + rows), "1", "kinetic functional");
  for (const char* column : {"energy_error", "density_error", "nucleus_error", "rank"})
    if (all.has(column)) table.add(column, Array(all.array(column).head(rows)), {"functional"}, "1", column);
  return table;
}

}  // namespace

Section orbital_free_section() {
  return {.name = "orbital_free",
          .help = "Minimise every kinetic functional, and compare with Kohn-Sham atoms",
          .options =
              {{.name = "species",
                .type = Type::text,
                .help = "atoms and ions (default He, Ne, Kr and Rn)",
                .plural = "species"},
               {.name = "method", .help = "exchange and correlation, an LDA or a GGA (default lda-x)"},
               {.name = "functional", .help = "more kinetic functionals to minimise", .plural = "functionals"},
               {.name = "known", .type = Type::flag, .help = "minimise all known kinetic functionals (default true)"},
               {.name = "ranking", .type = Type::flag, .help = "add their rank on exact densities (default true)"}},
          .plan = tasks,
          .finish = finish,
          .headline = headline};
}

}  // namespace highz::papers
