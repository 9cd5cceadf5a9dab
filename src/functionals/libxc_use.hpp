// Which results depend on libxc, whose functionals are corrected from one version to the next.
#pragma once

#include <string>
#include <vector>

namespace highz::functionals {

/// Of the library that is loaded, such as "5.2.3".
std::string libxc_version();

/// Whether libxc evaluates any term of these functionals, which are written as for parse().
bool uses_libxc(const std::vector<std::string>& names);

}  // namespace highz::functionals
