// One model system as a task, for any section.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "highz/functionals/functional.hpp"
#include "highz/scf/options.hpp"
#include "highz/study/rpa_request.hpp"
#include "highz/study/section.hpp"

namespace highz::study {

struct ModelJob {
  std::string name;  ///< such as "jellium-cluster"
  /// By the names of the options, such as "rs". Those with a default may be missing.
  std::map<std::string, double> parameters = {};
  /// The method and filling of a jellium cluster; the default is systems::jellium_options().
  std::optional<scf::Options> solver = {};
  /// For a jellium cluster.
  std::optional<RpaRequest> rpa = {};
};

/// A solved model.
struct Model {
  density::Profile profile;
  /// Its name and parameters, electrons, converged, energy/ and whatever else is known about it.
  Record record;
  /// A functional's energy. For a surface, what it has beyond the bulk.
  std::function<double(const functionals::Functional&, const density::Profile&)> integrate =
      [](const functionals::Functional& functional, const density::Profile& points) {
        return functionals::energy(functional, points);
      };
  /// Adds the profile and the other arrays to a record, and the named functionals.
  std::function<void(Record&, const std::vector<std::string>&)> describe;
};

std::vector<std::string> model_names();

/// ModelJob::solver for a method as users name it, such as "oep". Throws InputError.
scf::Options cluster_solver(const std::string& method);

/// The model with all that is stored about it and the named functionals, in the group "models". Without
/// `arrays` only the single numbers are kept.
/// Throws InputError for an unknown model, and for a parameter that is missing, foreign to it or outside its range.
Task model_task(const ModelJob& job, const std::vector<std::string>& functionals, bool arrays = true);

/// A section's own work on a solved model. `key` is whatever else the result depends on.
Task model_task(const ModelJob& job, const std::string& group, const std::string& key,
                const std::function<void(const Model&, Record&)>& work);

}  // namespace highz::study
