// From what a user types after `highz show FILE` to a place in the results.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "highz/store/result_file.hpp"

namespace highz::cli {

/// The paths of the finished tasks that are not mere pieces of a section's result.
std::vector<std::string> system_paths(const store::Contents& contents);

/// The path of a group or dataset. `what` is that path, or starts with a system in place of its first two parts: the
/// label ("Kr_oep"), or its beginning if only one label fits ("Kr", "krypton", "36"). Throws InputError.
std::string find_path(const store::Contents& contents, std::string_view what);

}  // namespace highz::cli
