// How users write functionals: names joined by '+', each with optional parameters, as in
// "gga_x_pbe:kappa=1.245+gga_c_pbe". As in PySCF, one comma may separate exchange from correlation: "b88,lyp".
// Letter case and spaces do not matter.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "highz/functionals/libxc.hpp"

namespace highz::functionals {

struct Summand {
  std::string name;
  Parameters parameters;
  /// Exchange if it stands before the comma, and correlation if after it.
  std::optional<Kind> part = {};
};

/// In lower case and without spaces.
std::string plain_name(std::string_view text);

/// At least one summand. Throws InputError.
std::vector<Summand> parse_sum(std::string_view text);

/// Throws InputError if a parameter is not among the known ones.
void allow_only(const std::vector<std::string>& known, const Parameters& parameters, const std::string& functional);

/// The functionals of libxc that add up to the summand. Throws InputError for an unknown name, a wrong parameter, a
/// functional that is not semilocal, or one on the wrong side of the comma.
std::vector<Libxc> libxc_functionals(const Summand& summand);

}  // namespace highz::functionals
