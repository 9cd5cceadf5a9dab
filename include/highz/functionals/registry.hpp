// Functionals by the names that users type.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "highz/functionals/functional.hpp"
#include "highz/functionals/libxc.hpp"

namespace highz::functionals {

struct NamedFunctional {
  std::string name;  ///< as typed, in lower case and without spaces: the key of its results
  Kind kind;
  Functional functional;
};

/// In any letter case:
/// - kinetic: tf, vw, ge2, ge4, pc07, lp97;
/// - exchange plus correlation: lda, pbe, blyp, r2scan, ll-tpss and others, and their parts, such as ll-tpss-x and
/// ll-tpss-c;
/// - any name of libxc, and sums such as "gga_x_b88+gga_c_lyp" or, as in PySCF, "b88,lyp".
/// Parameters follow a name after colons: "pc07:a=0.6:b=2". Throws InputError, with similar names if there are any.
NamedFunctional parse(std::string_view text);

/// The names of all kinetic functionals: ours, then those of libxc.
std::vector<std::string> kinetic_names();

}  // namespace highz::functionals
