#include "highz/study/model_task.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "functionals/exact_exchange.hpp"
#include "functionals/libxc_use.hpp"
#include "functionals/notation.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/study/atom_task.hpp"
#include "highz/systems/jellium_cluster.hpp"
#include "models/definition.hpp"
#include "study/rpa_tasks.hpp"

namespace highz::study {
namespace {

using models::Definition;
using models::definitions;
using models::Parameter;
using models::Parameters;

const Definition& definition_of(const std::string& name) {
  for (const Definition& definition : definitions())
    if (definition.name == name) return definition;
  throw InputError(fmt::format("unknown model {}; choose {}", text::quote(name), fmt::join(model_names(), ", ")));
}

/// The job's parameters with the defaults, checked.
Parameters completed(const ModelJob& job, const Definition& definition) {
  std::vector<std::string> known;
  known.reserve(definition.parameters.size());
  for (const Parameter& parameter : definition.parameters) known.push_back(parameter.name);
  for (const auto& [name, value] : job.parameters)
    if (std::find(known.begin(), known.end(), name) == known.end())
      throw InputError(fmt::format("{} has no parameter {}; it takes {}", job.name, name,
                                   known.empty() ? "none" : fmt::format("{}", fmt::join(known, ", "))));
  Parameters parameters = job.parameters;
  for (const Parameter& parameter : definition.parameters) {
    if (parameter.fallback) parameters.try_emplace(parameter.name, *parameter.fallback);
    if (!parameters.contains(parameter.name))
      throw InputError(fmt::format("{} needs a value for {}", job.name, parameter.name));
  }
  definition.check(parameters);
  return parameters;
}

/// Adds to the task's label and key whatever is not the default.
void describe_solver(Task& task, const Definition& model, const scf::Options& solver) {
  if (!model.takes_method) {
    std::vector<std::string> names;
    for (const Definition& other : definitions())
      if (other.takes_method) names.push_back(other.name);
    throw InputError(fmt::format("method and filling apply only to {}", fmt::join(names, ", ")));
  }
  systems::check_jellium_options(solver);
  const auto suffix = [&](const std::string& method) {
    return (method == systems::jellium_lda ? "" : '_' + method) + (solver.aufbau ? "_aufbau" : "");
  };
  task.label += suffix(method_name(solver));
  task.key += suffix(method_definition(solver));
}

void drop_arrays(Record& record) {
  std::erase_if(record.datasets, [](const Dataset& dataset) { return !dataset.axes.empty(); });
  for (Record& group : record.groups)
    if (!is_rpa_input(group)) drop_arrays(group);
  record.groups.remove_if([](const Record& group) { return group.datasets.empty() && group.groups.empty(); });
}

}  // namespace

std::vector<std::string> model_names() {
  std::vector<std::string> names;
  for (const Definition& definition : definitions()) names.push_back(definition.name);
  return names;
}

scf::Options cluster_solver(const std::string& method) {
  scf::Options options = method_from(Settings().set("method", method));
  options.spin = scf::Spin::restricted;
  return options;
}

Task model_task(const ModelJob& job, const std::string& group, const std::string& key,
                const std::function<void(const Model&, Record&)>& work) {
  const Definition& definition = definition_of(job.name);
  const Parameters parameters = completed(job, definition);
  Task task{.group = group, .label = job.name, .key = job.name, .seconds = definition.seconds(parameters)};
  task.bytes = definition.bytes(parameters);
  for (const Parameter& parameter : definition.parameters) {
    const double value = parameters.at(parameter.name);
    task.key += fmt::format(" {}={}", parameter.name, value);
    if (value != parameter.fallback) task.label += fmt::format("_{}{}", parameter.name, value);
  }
  if (job.solver) describe_solver(task, definition, *job.solver);
  task.key += ' ' + key;
  task.uses_libxc = job.solver ? uses_libxc(*job.solver) : definition.uses_libxc;
  if (job.rpa) {
    if (!definition.takes_method) throw InputError("of the model systems, only jellium-cluster has an RPA");
    plan_cluster_rpa(task, *job.rpa, job.solver.value_or(systems::jellium_options()), parameters.at("electrons"));
  }
  task.run = [&definition, complete = ModelJob{job.name, parameters, job.solver, job.rpa},
              work](const Context& context) {
    const Model model = definition.solve(complete, context);
    Record record = model.record;
    record.attributes.insert(record.attributes.begin(), {"model", definition.name});
    record.set("converged", true);
    work(model, record);
    return record;
  };
  return task;
}

Task model_task(const ModelJob& job, const std::vector<std::string>& functionals, bool arrays) {
  if (!definition_of(job.name).spherical) functionals::refuse_nonlocal_formulas(functionals, job.name);
  // Exact exchange comes with the orbitals of the atomic solver.
  functionals::refuse_hybrids(functionals, "the model " + job.name, definition_of(job.name).takes_method);
  Task task = model_task(job, "models", fmt::format("arrays={} functionals={}", arrays, fmt::join(functionals, ",")),
                         [functionals, arrays](const Model& model, Record& record) {
                           model.describe(record, functionals);
                           if (!arrays) drop_arrays(record);
                         });
  task.uses_libxc |= functionals::uses_libxc(functionals);
  return task;
}

}  // namespace highz::study
