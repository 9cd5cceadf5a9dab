// highz rank.
#pragma once

#include <string>
#include <vector>

namespace highz::cli {

/// The named functionals among their neighbours in the ranking or, without any, all known ones. JSON has all rows.
/// Throws InputError.
std::string rank(const std::vector<std::string>& names, bool json);

}  // namespace highz::cli
