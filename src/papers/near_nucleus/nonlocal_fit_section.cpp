// [nonlocal_fit]: one task fits both ingredients; the finishing step tries the result on all atoms of the study.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "highz/core/error.hpp"
#include "highz/fit/nonlocal.hpp"
#include "highz/papers/sections.hpp"
#include "highz/study/atom_task.hpp"
#include "study/atom_result.hpp"

namespace highz::papers {

using namespace study;

namespace {

using fit::fit_screening;
using fit::mean_error;
using fit::ScreeningFit;
using functionals::Screening;
using observables::Ingredient;
using observables::IngredientError;

struct Fitted {
  const char* name;
  Ingredient ingredient;
  Screening printed;
};

constexpr std::array<Fitted, 2> ingredients{
    {{"y_w", Ingredient::y_w, functionals::printed_y_w}, {"x_u", Ingredient::x_u, functionals::printed_x_u}}};

/// One task solves all the atoms of the fit, and holds their profiles at once.
constexpr std::size_t max_species = 200;
/// The rough cost of the fit for each atom, without and with β.
constexpr double seconds_per_atom = 0.25, seconds_per_atom_with_beta = 1.5;

void add_parameters(Record& record, const Screening& screening, double error) {
  record.set("a", screening.a, "1", "parameter a")
      .set("b", screening.b, "1", "parameter b")
      .set("beta", screening.beta, "1", "parameter beta")
      .set("error", error, "bohr", "error of Eq. 48, the mean over the atoms of the fit");
}

Record fit(const std::vector<Task>& solvers, bool fit_beta, const Context& context) {
  // The task solves several atoms, so the state of one of them is of no use for a restart.
  const Context quiet{.tick = [&](std::string_view status, const auto&) { context.tick(status, {}); }};
  std::array<std::vector<IngredientError>, ingredients.size()> errors;
  std::string species;
  for (const Task& solver : solvers) {
    const Record atom = solver.run(quiet);
    species += (species.empty() ? "" : ", ") + solver.label;
    for (std::size_t i = 0; i < ingredients.size(); ++i)
      errors[i].emplace_back(ingredients[i].ingredient, stored_profile(atom), atom.number("cusp/r_1s"));
  }
  Record record;
  record.set("atoms", species);
  for (std::size_t i = 0; i < ingredients.size(); ++i) {
    const Fitted& each = ingredients[i];
    context.tick(fmt::format("fitting {}", each.name), {});
    const ScreeningFit best = fit_screening(errors[i], each.printed, fit_beta);
    Record& group = record.group(each.name);
    add_parameters(group.group("printed"), each.printed, mean_error(errors[i], each.printed));
    add_parameters(group.group("fitted"), best.screening, mean_error(errors[i], best.screening));
    group.group("fitted").set("at_bound", best.at_bound);
  }
  return record;
}

std::vector<Task> plan(const Settings& settings) {
  const std::vector<std::string> species =
      settings.has("species") ? settings.texts("species") : std::vector<std::string>{"Ne"};
  if (species.empty() || species.size() > max_species)
    throw InputError(fmt::format("the fit needs 1 to {} species", max_species));
  const bool fit_beta = settings.flag("fit_beta");
  Task task{
      .group = "pieces", .label = "nonlocal_fit", .key = fmt::format("nonlocal fit beta={}", fit_beta), .piece = true};
  std::vector<Task> solvers;
  for (const std::string& name : species) {
    solvers.push_back(atom_task({.atom = atom::parse(name), .options = method_from(settings)}));
    task.key += "; " + solvers.back().key;
    task.seconds += solvers.back().seconds + (fit_beta ? seconds_per_atom_with_beta : seconds_per_atom);
    task.bytes = std::max(task.bytes, solvers.back().bytes);
    task.uses_libxc |= solvers.back().uses_libxc;
  }
  task.run = [=](const Context& context) { return fit(solvers, fit_beta, context); };
  return {task};
}

/// The error with the printed parameters, if the atom's own task has found it. Using it halves this serial step.
std::optional<double> known_printed_error(const Record& atom, const Fitted& each) {
  const std::string path = fmt::format("nonlocal/{}_deviation", each.name);
  const auto stored = [&](const char* symbol) {
    return atom.number(fmt::format("near_nucleus/{}_{}", each.name, symbol));
  };
  if (!atom.has(path) || stored("a") != each.printed.a || stored("b") != each.printed.b ||
      stored("beta") != each.printed.beta)
    return std::nullopt;
  return atom.number(path);
}

/// The errors of every atom of the study, with the printed and the fitted parameters.
void add_carry_over(Record& fit, const std::vector<AtomResult>& atoms) {
  std::vector<AtomResult> usable;
  std::vector<std::string> labels;
  std::vector<int> z;
  std::vector<double> r_1s;
  for (const AtomResult& atom : atoms) {
    if (!atom.cusp) continue;
    usable.push_back(atom);
    labels.push_back(atom.label);
    z.push_back(atom.z);
    r_1s.push_back(atom.cusp->r_1s);
  }
  if (usable.empty()) return;
  Record& table = fit.group("carry_over");
  table.display = Display::table;
  table.axis("label", labels, "1", "label of the atom")
      .add("Z", z, {"label"}, "1", "nuclear charge")
      .add("r_1s", r_1s, {"label"}, "bohr", "mean radius of the 1s shell");
  for (const Fitted& each : ingredients) {
    const Record& best = fit.at(std::string(each.name) + "/fitted");
    std::vector<double> printed;
    std::vector<double> fitted;
    for (const AtomResult& atom : usable) {
      const IngredientError error(each.ingredient, stored_profile(*atom.record), atom.cusp->r_1s);
      const std::optional<double> known = known_printed_error(*atom.record, each);
      printed.push_back(known ? *known : error(each.printed));
      fitted.push_back(error({best.number("a"), best.number("b"), best.number("beta")}));
    }
    table.add(fmt::format("{}_printed", each.name), printed, {"label"}, "bohr", "error of Eq. 48, printed parameters")
        .add(fmt::format("{}_fitted", each.name), fitted, {"label"}, "bohr", "error of Eq. 48, fitted parameters");
  }
}

void finish(const std::vector<Settings>& tables, Results& results) {
  if (tables.empty()) return;
  const Record* piece = results.of(plan(tables.front()).front());
  if (piece == nullptr) return;
  Record record;
  record.set("atoms", piece->text("atoms"));
  record.groups = piece->groups;
  for (const Fitted& each : ingredients)
    if (record.flag(std::string(each.name) + "/fitted/at_bound"))
      record.note(fmt::format("the fit of {} ends at the edge of its search, and is not a minimum", each.name));
  add_carry_over(record, atom_results(results));
  results.root.put("nonlocal_fit", std::move(record));
}

Record headline(const Record& root) {
  const Record& fit = root.at("nonlocal_fit");
  Record table{.display = Display::table};
  table.set("title", "parameters fitted to " + fit.text("atoms") + ", and the error of Eq. 48");
  table.axis("ingredient", std::vector<std::string>{"y_w", "x_u"}, "1", "non-local ingredient");
  const auto add = [&](const char* heading, const std::string& path) {
    table.add(heading, std::vector{fit.number("y_w/" + path), fit.number("x_u/" + path)}, {"ingredient"}, "1", path);
  };
  for (const char* name : {"a", "b", "beta", "error"}) add(name, std::string("fitted/") + name);
  add("error with the paper's parameters", "printed/error");
  return table;
}

}  // namespace

Section nonlocal_fit_section() {
  return {.name = "nonlocal_fit",
          .help = "Fit the parameters of y_w and x_u, and try them on the study's atoms",
          .options = {{.name = "species",
                       .type = Type::text,
                       .help = "the atoms of the fit (default Ne)",
                       .plural = "species"},
                      method_option(),
                      {.name = "fit_beta", .type = Type::flag, .help = "fit beta as well as a and b"}},
          .plan = plan,
          .finish = finish,
          .headline = headline};
}

}  // namespace highz::papers
