// Records as text.
#pragma once

#include <string>
#include <vector>

#include "highz/store/result_file.hpp"

namespace highz::cli {

/// An object; for a Display::list, an array of objects with a "label" each. A number that is not finite is null.
std::string to_json(const record::Record& record);
/// A key for each group that is shown, "atoms" always, and the tasks that are "failed" or "pending", and the "builds".
std::string to_json(const store::Contents& contents);

/// A line for each value, with its units and meaning.
std::string to_text(const record::Record& record);
/// Several atoms become one table. If `brief`, any other long group is cut short.
std::string to_text(const store::Contents& contents, bool brief = false);

/// A row for each system or, without any, for each group that is shown. No spreadsheet takes a cell for a formula.
std::string to_csv(const store::Contents& contents);

/// Rows of cells in aligned columns.
std::string aligned(const std::vector<std::vector<std::string>>& rows, int indent = 0);

}  // namespace highz::cli
