// Many records as one table.
#pragma once

#include <vector>

#include "highz/record/record.hpp"

namespace highz::record {

/// A record's single values, those of its groups included, under names such as "energy_total".
std::vector<Dataset> flatten(const Record& record);

/// A row for each group of `list` and a column for each single value. Missing numbers are NaN.
Record summary(const Record& list);

}  // namespace highz::record
