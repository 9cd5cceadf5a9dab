// The tables of tests/reference, which hold values from the literature and from other programs.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "highz/core/text.hpp"
#include "testing.hpp"

namespace highz::testing {

/// The cells of a row, by the names of their columns.
using Row = std::map<std::string, std::string>;

/// The rows of tests/reference/NAME.txt. Lines that start with '#' give the source, and the next names the columns.
/// Spaces separate the cells; only the last cell of a row may hold some. The tests run in the root of the checkout.
inline std::vector<Row> reference_table(const std::string& name) {
  const std::string table = text::read_file("tests/reference/" + name + ".txt", 1 << 20);
  std::vector<std::string_view> columns;
  std::vector<Row> rows;
  for (const std::string_view line : text::split(text::trim(table), '\n')) {
    if (line.starts_with('#')) continue;
    std::vector<std::string_view> cells = text::words(line);
    if (columns.empty()) {
      columns = cells;
      continue;
    }
    std::string_view& last = cells.at(columns.size() - 1);
    last = line.substr(last.data() - line.data());
    Row& row = rows.emplace_back();
    for (std::size_t i = 0; i < columns.size(); ++i) row.emplace(columns[i], cells[i]);
  }
  REQUIRE_FALSE(rows.empty());
  return rows;
}

inline double number(const Row& row, const std::string& column) { return std::stod(row.at(column)); }

}  // namespace highz::testing
