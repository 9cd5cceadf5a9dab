// The names that exchange and correlation have in the literature, and what they are in libxc.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "highz/functionals/libxc.hpp"

namespace highz::functionals {

struct CommonName {
  std::string name;
  /// Names of libxc. One of them is empty if the name is that of exchange or correlation alone.
  std::string exchange, correlation;
  /// In their place, a functional that libxc does not split.
  std::string combined = {};
};

/// Those whose parts the linked libxc has.
const std::vector<CommonName>& common_names();

/// Without '-' and '_', which people place as they like: "m06-l", "m06_l" and "m06l" are one name.
std::string without_separators(std::string_view name);

/// The names of libxc that end in this one: "lc94" gives "gga_k_lc94". Separators do not matter.
std::vector<std::string> libxc_names_ending_in(std::string_view name);

/// The names of libxc that add up to a name in lower case; none if it is unknown or ambiguous. It is the first of:
/// - a name of libxc, with or without "xc_" in front;
/// - a common name, or with "-x" or "-c" its exchange or correlation;
/// - the end of one name of libxc, such as "b97-d", unless that is exchange or correlation alone.
/// With a `part`, which is exchange or correlation, the last two give that part: "pbe" is then "gga_c_pbe".
std::vector<std::string> in_libxc(std::string_view name, std::optional<Kind> part = {});

}  // namespace highz::functionals
