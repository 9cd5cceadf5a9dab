// highz show FILE [WHAT]
#pragma once

#include <string>
#include <vector>

#include "arguments.hpp"

namespace highz::cli {

/// The text for standard output. Warnings go to standard error at once. Throws InputError.
std::string show(const Request& request, const std::vector<study::Section>& sections);

}  // namespace highz::cli
