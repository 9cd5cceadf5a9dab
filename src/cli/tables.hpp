// The readable form of a record, with a choice of its length.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include "highz/record/record.hpp"

namespace highz::cli {

struct Layout {
  int indent = 0;
  /// A longer table is cut in the middle.
  std::size_t max_rows = std::numeric_limits<std::size_t>::max();
  /// Three digits fewer than otherwise.
  bool rounded = false;
};

std::string to_text(const record::Record& record, const Layout& layout);

/// The arrays that a Display::rows group shows.
std::vector<const record::Dataset*> row_columns(const record::Record& record);

}  // namespace highz::cli
