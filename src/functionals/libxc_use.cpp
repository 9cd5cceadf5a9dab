#include "functionals/libxc_use.hpp"

#include <xc.h>

#include <algorithm>

#include "highz/functionals/registry.hpp"
#include "libxc_handle.hpp"
#include "notation.hpp"

namespace highz::functionals {

std::string libxc_version() { return xc_version_string(); }

bool uses_libxc(const std::vector<std::string>& names) {
  if (names.empty()) return false;
  // Only kinetic functionals are computed without libxc: those that it has no name for.
  static const std::vector<std::string> own = [] {
    auto kinetic = kinetic_names();
    std::erase_if(kinetic, [](const std::string& name) { return std::ranges::binary_search(libxc_names(), name); });
    return kinetic;
  }();
  const auto from_libxc = [](const Summand& term) { return !term.formula && std::ranges::count(own, term.name) == 0; };
  return std::ranges::any_of(names,
                             [&](const std::string& name) { return std::ranges::any_of(parse_sum(name), from_libxc); });
}

}  // namespace highz::functionals
