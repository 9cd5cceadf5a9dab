// highz functionals [WORD]
#pragma once

#include <string>
#include <string_view>

namespace highz::cli {

/// The functionals that mention the word, or all if it is empty, as the text to print.
std::string list_functionals(std::string_view word, bool json);

}  // namespace highz::cli
