// Parts of a result as CSV. No spreadsheet takes a cell for a formula.
#pragma once

#include <string>

#include "highz/record/record.hpp"

namespace highz::cli {

/// A column for each array along this scale of the group, those of its groups included, under its path.
std::string arrays_to_csv(const record::Record& group, const record::Dataset& scale);

}  // namespace highz::cli
