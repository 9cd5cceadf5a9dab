// What a reader of results should know about them, on standard error.
#pragma once

#include <string>

#include "highz/store/result_file.hpp"

namespace highz::cli {

/// The warnings and notes of the group at `path` and of all groups in it.
void tell_remarks(const record::Record& group, const std::string& path);

/// Says so if the results mix builds, or come from another version of highz.
void tell_of_builds(const store::Contents& contents);

/// Names the groups that were left out.
void tell_of_damage(const store::Contents& contents);

}  // namespace highz::cli
