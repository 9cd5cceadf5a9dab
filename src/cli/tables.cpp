// The readable summary, and CSV.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "highz/cli/render.hpp"
#include "highz/core/text.hpp"
#include "highz/record/summary.hpp"

namespace highz::cli {
namespace {

using record::Display;
using record::Record;
using Rows = std::vector<std::vector<std::string>>;

std::size_t width_of(std::string_view cell) {
  return std::count_if(cell.begin(), cell.end(), [](unsigned char byte) { return (byte & 0xC0U) != 0x80; });
}

std::string readable(const record::Value& value, int digits = 12) {
  const auto* real = std::get_if<double>(&value);
  if (real == nullptr) return text::printable(record::to_string(value));
  return std::isnan(*real) ? "-" : fmt::format("{:.{}g}", *real, digits);
}

std::string values_text(const Record& record, int indent) {
  Rows attributes;
  for (const auto& [name, value] : record.attributes) {
    if (name != "warning") attributes.push_back({text::printable(name), readable(value)});
  }
  Rows quantities;
  for (const auto& [name, data, axes, units, long_name] : record.datasets) {
    if (!data.shape.empty()) continue;
    quantities.push_back({text::printable(name), readable(data.at(0)), units == "1" ? "" : text::printable(units),
                          text::printable(long_name)});
  }
  return aligned(attributes, indent) + aligned(quantities, indent);
}

/// The columns side by side, under their names.
std::string columns_text(const std::vector<const record::Dataset*>& columns, int indent) {
  Rows rows(1 + columns.front()->data.size());
  for (const auto* column : columns) {
    if (column->data.size() + 1 != rows.size()) continue;
    rows[0].push_back(text::printable(column->name));
    const int digits = column->units == "hartree" ? 12 : 9;
    for (std::size_t i = 1; i < rows.size(); ++i) rows[i].push_back(readable(column->data.at(i - 1), digits));
  }
  return aligned(rows, indent);
}

std::string record_text(const Record& record, int indent) {
  auto out = values_text(record, indent);
  for (const auto& scale : record.datasets) {
    if (record.display != Display::table || !scale.is_scale()) continue;
    std::vector<const record::Dataset*> columns;
    for (const auto& dataset : record.datasets) {
      if (dataset.axes == scale.axes) columns.push_back(&dataset);
    }
    out += columns_text(columns, indent);
  }
  for (const auto& group : record.groups) {
    const auto body = group.display == Display::hidden ? "" : record_text(group, indent + 2);
    if (body.empty()) continue;
    out += fmt::format("{}{:{}}{}\n{}", indent == 0 && !out.empty() ? "\n" : "", "", indent,
                       text::printable(group.name), body);
  }
  return out;
}

std::string atoms_text(const Record& atoms) {
  constexpr std::array<std::string_view, 7> chosen{"label",    "Z",          "energy_total", "homo",
                                                   "cusp_F_s", "cusp_F_s_w", "cusp_F_x"};
  const auto table = record::summary(atoms);
  std::vector<const record::Dataset*> columns;
  for (const auto name : chosen) {
    if (const auto* column = table.find_dataset(name)) columns.push_back(column);
  }
  for (const auto& column : table.datasets) {
    if (column.name.starts_with("functionals_")) columns.push_back(&column);
  }
  return columns_text(columns, 2);
}

std::string beginning_of(const std::string& body) {
  constexpr std::ptrdiff_t short_enough = 45;
  constexpr std::ptrdiff_t kept = 14;
  const auto count = std::count(body.begin(), body.end(), '\n');
  if (count <= short_enough) return body;
  std::size_t end = 0;
  for (int line = 0; line < kept; ++line) end = body.find('\n', end) + 1;
  return fmt::format("{}  ... {} more lines, which 'highz show' prints\n", body.substr(0, end), count - kept);
}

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

}  // namespace

std::string aligned(const Rows& rows, int indent) {
  // One long cell, such as a heavy atom's configuration, does not push the others aside.
  constexpr std::size_t widest = 60;
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (width_of(row[i]) <= widest) widths[i] = std::max(widths[i], width_of(row[i]));
    }
  }
  std::string out;
  for (const auto& row : rows) {
    std::string line(indent, ' ');
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (widths[i] > 0 || !row[i].empty())
        line += row[i] + std::string(2 + widths[i] - std::min(widths[i], width_of(row[i])), ' ');
    }
    out += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return out;
}

std::string to_text(const Record& record) { return record_text(record, 0); }

std::string to_text(const store::Contents& contents, bool brief) {
  std::string out;
  for (const auto& group : contents.results.groups) {
    if (group.display == Display::hidden) continue;
    const bool table = group.name == "atoms" && group.groups.size() > 1;
    auto body = table ? atoms_text(group) : record_text(group, 2);
    if (brief && !table) body = beginning_of(body);
    if (!body.empty()) out += fmt::format("{}\n{}\n", text::printable(group.name), body);
  }
  std::map<store::Status, std::size_t> count;
  for (const auto& task : contents.tasks) {
    ++count[task.status];
    if (task.status == store::Status::failed) out += text::printable(task.path + " failed: " + task.message) + '\n';
  }
  out += fmt::format("{} of {} tasks done", count[store::Status::done], contents.tasks.size());
  if (const auto failed = count[store::Status::failed]) out += fmt::format(", {} failed", failed);
  if (const auto pending = count[store::Status::pending]) out += fmt::format(", {} pending", pending);
  return out + '\n';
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
