#include "tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "highz/cli/render.hpp"
#include "highz/core/text.hpp"

namespace highz::cli {
namespace {

using record::Display;
using record::Record;
using Rows = std::vector<std::vector<std::string>>;

std::size_t width_of(std::string_view cell) {
  return std::count_if(cell.begin(), cell.end(), [](unsigned char byte) { return (byte & 0xC0U) != 0x80; });
}

/// Energies get more digits than other numbers in a table, since their differences matter.
constexpr int value_digits = 12, column_digits = 9, digits_rounded_off = 3;

std::string readable(const record::Value& value, int digits, const Layout& layout) {
  const auto* real = std::get_if<double>(&value);
  if (real == nullptr) return text::printable(record::to_string(value));
  return std::isnan(*real) ? "-" : fmt::format("{:.{}g}", *real, digits - (layout.rounded ? digits_rounded_off : 0));
}

std::string values_text(const Record& record, const Layout& layout) {
  Rows attributes;
  for (const auto& [name, value] : record.attributes) {
    // These go to standard error.
    if (name == "warning" || name == "note") continue;
    attributes.push_back({text::printable(name), readable(value, value_digits, layout)});
  }
  Rows quantities;
  for (const auto& [name, data, axes, units, long_name] : record.datasets) {
    if (!data.shape.empty()) continue;
    quantities.push_back({text::printable(name), readable(data.at(0), value_digits, layout),
                          units == "1" ? "" : text::printable(units), text::printable(long_name)});
  }
  return aligned(attributes, layout.indent) + aligned(quantities, layout.indent);
}

/// The columns side by side, under their names.
std::string columns_text(const std::vector<const record::Dataset*>& columns, const Layout& layout) {
  if (columns.empty()) return "";
  const auto count = columns.front()->data.size();
  Rows rows(1 + count);
  for (const auto* column : columns) {
    if (column->data.size() != count) continue;
    rows[0].push_back(text::printable(column->name));
    const auto data = column->data.loaded();
    const int digits = column->units == "hartree" ? value_digits : column_digits;
    for (std::size_t i = 0; i < count; ++i) rows[i + 1].push_back(readable(data.at(i), digits, layout));
  }
  if (count > layout.max_rows) {
    const auto left_out = static_cast<std::ptrdiff_t>(count + 1 - layout.max_rows);
    const auto gap = rows.begin() + 1 + static_cast<std::ptrdiff_t>(layout.max_rows / 2);
    *gap = {fmt::format("({} more)", left_out)};
    rows.erase(gap + 1, gap + left_out);
  }
  return aligned(rows, layout.indent);
}

}  // namespace

std::vector<const record::Dataset*> row_columns(const Record& record) {
  std::vector<const record::Dataset*> columns;
  const auto names = record.has("columns") ? record::to_string(record.value("columns")) : "";
  for (const auto name : text::words(names)) {
    if (const auto* column = record.find_dataset(name)) columns.push_back(column);
  }
  return columns;
}

std::string to_text(const Record& record, const Layout& layout) {
  if (record.display == Display::rows) return columns_text(row_columns(record), layout);
  auto out = values_text(record, layout);
  for (const auto& scale : record.datasets) {
    if (record.display != Display::table || !scale.is_scale()) continue;
    std::vector<const record::Dataset*> columns;
    for (const auto& dataset : record.datasets) {
      if (dataset.axes == scale.axes) columns.push_back(&dataset);
    }
    out += columns_text(columns, layout);
  }
  auto inner = layout;
  inner.indent += 2;
  for (const auto& group : record.groups) {
    const auto body = group.display == Display::hidden ? "" : to_text(group, inner);
    if (body.empty()) continue;
    out += fmt::format("{}{:{}}{}\n{}", layout.indent == 0 && !out.empty() ? "\n" : "", "", layout.indent,
                       text::printable(group.name), body);
  }
  return out;
}

std::string to_text(const Record& record) { return to_text(record, Layout()); }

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

}  // namespace highz::cli
