#include "description.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "functionals/notation.hpp"
#include "highz/core/error.hpp"
#include "highz/functionals/functional.hpp"

namespace highz::observables {
namespace {

/// An axis that both records have stays the one of `whole`.
void move_into(Record& whole, Record& part) {
  if (part.display == record::Display::hidden) whole.display = part.display;
  for (record::Attribute& attribute : part.attributes) {
    if (attribute.name == "warning")
      whole.warn(record::to_string(attribute.value));
    else
      whole.set(attribute.name, std::move(attribute.value));
  }
  for (record::Dataset& dataset : part.datasets)
    if (whole.find_dataset(dataset.name) == nullptr) whole.datasets.push_back(std::move(dataset));
  for (Record& group : part.groups) move_into(whole.group(group.name), group);
}

}  // namespace

Record merged(Description description) {
  move_into(description.values, description.on_mesh);
  return std::move(description.values);
}

record::Value number_or_divergent(double energy) {
  return functionals::divergent(energy) ? record::Value("divergent") : record::Value(energy);
}

record::Value energy_or_word(Record& record, const std::string& name, const std::function<double()>& integral) {
  try {
    return number_or_divergent(integral());
  } catch (const ConvergenceError& error) {
    record.warn(fmt::format("{}: {}", name, error.what()));
    return "undefined";
  }
}

std::string Analysis::key() const {
  std::string text = fmt::format("functionals={}", fmt::join(functionals, ","));
  // Formulas take the parameters too, with or without the table near the nucleus.
  const bool in_formulas = std::ranges::any_of(functionals, functionals::needs_spherical_density);
  if (in_formulas) text += fmt::format(" nonlocal={}", nonlocal);
  if (nonlocal || in_formulas)
    text += fmt::format(" y_w={},{},{} x_u={},{},{}", y_w.a, y_w.b, y_w.beta, x_u.a, x_u.b, x_u.beta);
  return text;
}

}  // namespace highz::observables
