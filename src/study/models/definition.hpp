// What the program knows about a model system. The options, the help and the tasks of `highz model` follow from it.
#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "highz/study/model_task.hpp"

namespace highz::study::models {

using Parameters = std::map<std::string, double>;

struct Parameter {
  std::string name;
  /// Its meaning, unit and range.
  std::string help;
  /// Without one the user must give a value.
  std::optional<double> fallback = {};
  /// Limits that hold for every model with a parameter of this name.
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
};

struct Definition {
  std::string name;
  std::vector<Parameter> parameters = {};
  /// Throws InputError outside the model's range.
  void (*check)(const Parameters&) = [](const Parameters&) {};
  /// The job has every parameter, and has passed the check.
  Model (*solve)(const ModelJob&, const Context&) = nullptr;
  /// Whether its profile is, so that formulas may use y_w and x_u.
  bool spherical = true;
  /// Whether it runs on the atomic solver, and so takes a method and a filling.
  bool takes_method = false;
  /// Whether it is solved with a functional of libxc, unless a method is given.
  bool uses_libxc = false;
  /// The rough cost on one core, for scheduling.
  double (*seconds)(const Parameters&) = [](const Parameters&) { return Task().seconds; };
  double (*bytes)(const Parameters&) = [](const Parameters&) { return Task().bytes; };
};

/// Every model system.
const std::vector<Definition>& definitions();

Definition jellium_cluster();
Definition jellium_surface();

// What the definitions share.

Parameter wigner_seitz_radius(const std::string& range);
Parameter refinement();

/// A model that is nothing but its profile.
Model from_profile(const density::Profile& profile);

Model with_rs(Model model, double rs);

/// The profile and the named functionals.
void add_profile_and_functionals(Record& record, const density::Profile& profile,
                                 const std::vector<std::string>& names);

}  // namespace highz::study::models
