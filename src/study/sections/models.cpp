// [[models]] and `highz model`: the model systems of the PC07 paper.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/study/describe.hpp"
#include "highz/study/model_task.hpp"
#include "highz/study/sections.hpp"
#include "highz/systems/jellium_cluster.hpp"
#include "study/headlines.hpp"
#include "study/jobs.hpp"
#include "study/models/definition.hpp"
#include "study/rpa_tasks.hpp"

namespace highz::study {
namespace {

/// "model, model: meaning; model: meaning" for the models that have a parameter of this name.
std::string parameter_help(const std::string& name) {
  std::vector<std::pair<std::string, std::string>> meanings;
  for (const models::Definition& model : models::definitions()) {
    const auto parameter = std::ranges::find(model.parameters, name, &models::Parameter::name);
    if (parameter == model.parameters.end()) continue;
    const std::string meaning =
        parameter->help + (parameter->fallback ? fmt::format(" (default {})", *parameter->fallback) : "");
    if (!meanings.empty() && meanings.back().second == meaning)
      meanings.back().first += ", " + model.name;
    else
      meanings.emplace_back(model.name, meaning);
  }
  std::string help;
  for (const auto& [names, meaning] : meanings)
    help += fmt::format("{}{}: {}", help.empty() ? "" : "; ", names, meaning);
  return help;
}

/// The parameters of all models, the required ones first. Each takes a list, so that one table can scan it.
std::vector<Option> parameter_options() {
  std::vector<Option> options;
  for (const bool required : {true, false})
    for (const models::Definition& model : models::definitions())
      for (const auto& [name, help, fallback, min, max] : model.parameters) {
        if (fallback.has_value() == required || std::ranges::count(options, name, &Option::name) > 0) continue;
        options.push_back(
            {.name = name, .type = Type::real, .help = parameter_help(name), .plural = name, .min = min, .max = max});
      }
  return options;
}

std::vector<Task> plan(const Settings& settings) {
  std::vector<std::string> functionals = analysis_from(settings).functionals;
  if (functionals.empty()) functionals = {"tf", "vw", "ge2", "ge4", "pc07"};
  std::vector<Task> tasks;
  for (const ModelJob& job : model_jobs(settings))
    tasks.push_back(model_task(job, functionals, settings.flag("profiles", true)));
  return tasks;
}

Record headline(const Record& root) {
  return systems_table(root.at("models"), {{"exact kinetic", "energy/kinetic"}, {"rpa_correlation", "rpa/correlation"}})
      .set("title", "energies in hartree, or per bohr^2 for a planar system");
}

}  // namespace

std::vector<ModelJob> model_jobs(const Settings& settings) {
  if (!settings.has("name")) throw InputError(fmt::format("a model needs a name: {}", fmt::join(model_names(), ", ")));
  std::vector<ModelJob> all{{.name = settings.text("name"), .rpa = rpa_from(settings)}};
  if (settings.has("method") || settings.has("filling")) {
    scf::Options solver = cluster_solver(settings.text("method", systems::jellium_lda));
    solver.aufbau = settings.text("filling") == "aufbau";
    all[0].solver = solver;
  }
  for (const Option& option : parameter_options()) {
    const std::vector<double> values = settings.reals(option.name);
    if (values.empty()) continue;
    if (all.size() * values.size() > max_tasks)
      throw InputError(fmt::format("the parameters combine to more than {} models", max_tasks));
    std::vector<ModelJob> combined;
    for (ModelJob job : all)
      for (const double value : values) {
        job.parameters[option.name] = value;
        combined.push_back(job);
      }
    all = std::move(combined);
  }
  return all;
}

Section models_section() {
  std::vector<Option> options{{.name = "name", .help = "the model", .positional = true, .choices = model_names()}};
  for (const Option& option : parameter_options()) options.push_back(option);
  options.push_back({.name = "method", .help = "jellium-cluster: as for an atom (default lda_x+lda_c_pw)"});
  options.push_back(
      {.name = "filling",
       .help = "jellium-cluster: where levels meet, closed shells if possible (default) or the lowest energy",
       .choices = {"closed", "aufbau"}});
  for (const Option& option : rpa_options()) options.emplace_back(option).help.insert(0, "jellium-cluster: ");
  options.push_back(functional_option());
  options.back().help += " (default: the first five)";
  options.push_back(
      {.name = "profiles", .type = Type::flag, .help = "store the arrays too (default true)", .study_only = true});
  return {.name = "models",
          .command = "model",
          .help = "A model system of the PC07 paper, and functionals on its density",
          .repeated = true,
          .options = options,
          .plan = plan,
          .finish = [](const std::vector<Settings>&, Results& results) { finish_rpa(results, "models"); },
          .headline = headline};
}

}  // namespace highz::study
