// What a user may have meant by an unknown name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace highz::text {

/// "; did you mean 'method'?" if the name is a slip of typing away from a candidate, or is the start of just one.
/// Otherwise nothing, since a far-fetched suggestion misleads. Letter case and leading dashes do not count.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace highz::text
