#include "show.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "console.hpp"
#include "csv.hpp"
#include "highz/cli/render.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "observables/derivatives.hpp"
#include "overview.hpp"
#include "remarks.hpp"
#include "selection.hpp"

namespace highz::cli {
namespace {

using record::Display;
using record::Record;

const record::Dataset* first_scale(const Record& group) {
  const auto found = std::ranges::find_if(group.datasets, &record::Dataset::is_scale);
  return found == group.datasets.end() ? nullptr : &*found;
}

/// The arrays along the axis that the quadrature weights have: r for a sphere, z for a slab.
std::string profile_csv(const store::Contents& contents, const std::string& what) {
  const auto systems = system_paths(contents);
  if (what.empty() && systems.size() != 1)
    throw InputError("--profile needs a system, as in 'highz show FILE Kr --profile'");
  const auto path = what.empty() ? systems[0] : find_path(contents, what);
  const auto* system = contents.results.find_group(path);
  const auto* weight = system == nullptr ? nullptr : system->find_dataset("weight");
  const auto* scale = weight == nullptr || weight->axes.size() != 1 ? nullptr : system->find_dataset(weight->axes[0]);
  if (scale == nullptr) {
    throw InputError(
        fmt::format("{} has no profile; atoms, models and tables of Slater orbitals have one", text::printable(path)));
  }
  if (const auto* missing = system->find_group(observables::no_potential_group)) {
    for (const auto& reason : missing->datasets)
      tell(text::printable(fmt::format("note: {} {}", reason.name, record::to_string(reason.data.at(0)))));
  }
  return arrays_to_csv(*system, *scale);
}

/// A dataset, beside its scale if it has one axis.
Record dataset_alone(const Record& root, const std::string& path) {
  const auto& dataset = *root.find_dataset(path);
  if (dataset.axes.size() > 1)
    throw InputError(
        fmt::format("{} has {} axes; read it with h5py or h5dump", text::printable(path), dataset.axes.size()));
  Record alone{.display = Display::table};
  if (!dataset.axes.empty() && !dataset.is_scale()) {
    if (const auto* scale = root.find_dataset(path.substr(0, path.rfind('/') + 1) + dataset.axes[0]))
      alone.datasets.push_back(*scale);
  }
  alone.datasets.push_back(dataset);
  return alone;
}

/// A table as its columns; systems and single values as in the CSV of a whole file.
std::string group_csv(const Record& group, const std::string& path) {
  const bool table = group.display == Display::table || group.display == Display::rows;
  if (table && first_scale(group) != nullptr) return arrays_to_csv(group, *first_scale(group));
  std::vector<std::string> tables;
  for (const auto& child : group.groups) {
    if (child.display == Display::table) tables.push_back(path + '/' + child.name);
  }
  if (!tables.empty() && tables.size() == group.groups.size() && group.datasets.empty())
    throw InputError(text::printable(fmt::format("CSV holds one table; choose one of {}", fmt::join(tables, ", "))));
  store::Contents part;
  if (group.display == Display::list) {
    part.results.groups.push_back(group);
  } else {
    const auto parent = path.substr(0, path.rfind('/'));
    part.results.groups.push_back({.name = parent, .display = Display::list, .groups = {group}});
  }
  return to_csv(part);
}

std::string show_part(store::Contents& contents, const Request& request, const std::vector<study::Section>& sections) {
  auto& root = contents.results;
  const auto path = find_path(contents, request.what);
  if (root.find_group(path) == nullptr) {
    const auto alone = dataset_alone(root, path);
    if (request.format == Format::csv) return group_csv(alone, path);
    return request.format == Format::json ? to_json(alone) : to_text(alone);
  }
  auto& group = root.group(path);
  tell_remarks(group, path);
  // Asked for by name, a group of arrays shows them.
  const bool only_arrays =
      std::ranges::none_of(group.datasets, [](const auto& dataset) { return dataset.axes.empty(); });
  const bool plain = group.display == Display::object || group.display == Display::hidden;
  if (plain && only_arrays && group.groups.empty()) group.display = Display::table;
  if (request.format == Format::csv) return group_csv(group, path);
  return request.format == Format::json ? to_json(group) : overview(root, path, sections);
}

}  // namespace

std::string show(const Request& request, const std::vector<study::Section>& sections) {
  auto contents = run::read_results(request.file, store::Arrays::on_disk);
  tell_of_damage(contents);
  tell_of_builds(contents);
  if (request.format == Format::profile) return profile_csv(contents, request.what);
  if (!request.what.empty()) return show_part(contents, request, sections);
  tell_remarks(contents.results, "");
  if (request.format == Format::json) return to_json(contents);
  return request.format == Format::csv ? to_csv(contents) : overview(contents, sections);
}

}  // namespace highz::cli
