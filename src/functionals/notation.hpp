// How users write functionals: names joined by '+', each with optional parameters, as in
// "gga_x_pbe:kappa=1.245+gga_c_pbe". Letter case and spaces do not matter.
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
};

/// In lower case and without spaces.
std::string plain_name(std::string_view text);

/// At least one summand. Throws InputError.
std::vector<Summand> parse_sum(std::string_view text);

/// Throws InputError if a parameter is not among the known ones.
void allow_only(const std::vector<std::string>& known, const Parameters& parameters, const std::string& functional);

/// Nothing if libxc has no such name. Throws InputError for a wrong parameter or a functional that is not semilocal.
std::optional<Libxc> libxc_functional(const Summand& summand);

}  // namespace highz::functionals
