#include "csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "highz/cli/render.hpp"
#include "highz/core/text.hpp"
#include "highz/record/summary.hpp"

namespace highz::cli {
namespace {

using record::Display;
using record::Record;

/// RFC 4180, and an apostrophe before text that starts like a formula.
std::string csv_cell(const record::Value& value) {
  auto cell = record::to_string(value);
  const bool signed_number = cell.find_first_not_of("+-.0123456789eE") == std::string::npos && text::to_real(cell);
  if (std::holds_alternative<std::string>(value) && !signed_number && text::trim(cell).find_first_of("=+-@") == 0) {
    cell.insert(0, "'");
  }
  if (cell.find_first_of(",;\"\t\r\n") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (const char c : cell) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

struct NamedArray {
  std::string path;
  record::Data data;
};

/// A group counts if it has the same scale as the first array.
void collect_arrays(const Record& group, const std::string& prefix, std::vector<NamedArray>& arrays) {
  const auto axis = arrays[0].path;
  const auto* scale = group.find_dataset(axis);
  if (scale != nullptr && scale->is_scale() && scale->data.loaded() == arrays[0].data) {
    for (const auto& dataset : group.datasets) {
      if (&dataset != scale && dataset.axes == scale->axes)
        arrays.push_back({prefix + dataset.name, dataset.data.loaded()});
    }
  }
  for (const auto& child : group.groups) collect_arrays(child, prefix + child.name + '/', arrays);
}

}  // namespace

std::string arrays_to_csv(const Record& group, const record::Dataset& scale) {
  std::vector<NamedArray> arrays{{scale.name, scale.data.loaded()}};
  collect_arrays(group, "", arrays);
  std::vector<std::string> cells(arrays.size());
  std::ranges::transform(arrays, cells.begin(), csv_cell, &NamedArray::path);
  auto out = fmt::format("{}\n", fmt::join(cells, ","));
  for (std::size_t row = 0; row < scale.data.size(); ++row) {
    std::ranges::transform(arrays, cells.begin(),
                           [&](const NamedArray& array) { return csv_cell(array.data.at(row)); });
    out += fmt::format("{}\n", fmt::join(cells, ","));
  }
  return out;
}

std::string to_csv(const store::Contents& contents) {
  std::vector<std::string> names{"label", "group"};
  std::vector<std::map<std::string, std::string>> rows;
  const auto add_row = [&](const Record& system, const std::string& group) {
    auto& row = rows.emplace_back();
    row = {{"label", csv_cell(system.name)}, {"group", csv_cell(group)}};
    for (const auto& cell : record::flatten(system)) {
      if (std::find(names.begin(), names.end(), cell.name) == names.end()) names.push_back(cell.name);
      row.emplace(cell.name, csv_cell(cell.data.at(0)));
    }
  };
  for (const auto& group : contents.results.groups) {
    if (group.display != Display::list) continue;
    for (const auto& system : group.groups) add_row(system, group.name);
  }
  const bool no_systems = rows.empty();
  for (const auto& group : contents.results.groups) {
    if (no_systems && group.display != Display::hidden) add_row(group, group.name);
  }
  const auto line = [&](const auto& cell_of) {
    std::vector<std::string> cells(names.size());
    std::transform(names.begin(), names.end(), cells.begin(), cell_of);
    return fmt::format("{}\n", fmt::join(cells, ","));
  };
  auto out = line(csv_cell);
  for (auto& row : rows) out += line([&](const std::string& name) { return row[name]; });
  return out;
}

}  // namespace highz::cli
