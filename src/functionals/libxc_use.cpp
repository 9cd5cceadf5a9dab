#include "functionals/libxc_use.hpp"

#include <xc.h>

#include <algorithm>
#include <cctype>

#include "highz/core/text.hpp"
#include "highz/functionals/registry.hpp"
#include "libxc_handle.hpp"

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
  const auto from_libxc = [](std::string_view term) {
    const bool exponent = !term.empty() && std::isdigit(static_cast<unsigned char>(term[0])) != 0;  // of "a=1e+3"
    return !exponent && std::ranges::count(own, term.substr(0, term.find(':'))) == 0;
  };
  return std::ranges::any_of(
      names, [&](const std::string& name) { return std::ranges::any_of(text::split(name, '+'), from_libxc); });
}

}  // namespace highz::functionals
