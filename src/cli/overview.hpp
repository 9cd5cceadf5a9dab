// All the results of a study as text, in the forms that its sections choose.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "highz/store/result_file.hpp"
#include "highz/study/section.hpp"

namespace highz::cli {

/// The main result of each section, on one screen if that can be done.
std::string headlines(const store::Contents& contents, const std::vector<study::Section>& sections);

/// Every group that is shown. The systems of a section become one table if it has a headline.
std::string overview(const store::Contents& contents, const std::vector<study::Section>& sections);

/// The same for the group at one path.
std::string overview(const record::Record& root, std::string_view path, const std::vector<study::Section>& sections);

}  // namespace highz::cli
