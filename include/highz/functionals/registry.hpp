// Functionals by the names that users type.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "highz/functionals/enhancement_factor.hpp"
#include "highz/functionals/functional.hpp"
#include "highz/functionals/libxc.hpp"

namespace highz::functionals {

struct Term;

struct NamedFunctional {
  std::string name;  ///< the key of its results: see result_name()
  Kind kind;
  Functional functional;
  /// All that was typed, in a normal form that parse() takes again. Empty unless it comes from parse().
  std::string text = {};
  /// Its terms as enhancement factors, for variation(). Empty unless each is one, or is tf, vw, ge2 or ge4.
  std::vector<EnhancementFactor> factors = {};
  /// What its derivatives are taken of. Empty if any part of it is known only by its values.
  std::vector<std::shared_ptr<const Term>> terms = {};
};

NamedFunctional named(std::string name, EnhancementFactor factor);
/// Throws InputError if only one of the two is kinetic.
NamedFunctional operator+(NamedFunctional first, NamedFunctional second);
NamedFunctional operator*(double weight, NamedFunctional functional);

/// In any letter case:
/// - kinetic: tf, vw, ge2, ge4, pc07, lp97;
/// - exchange plus correlation: lda, pbe, blyp, r2scan, ll-tpss and others, and their parts, such as ll-tpss-x and
/// ll-tpss-c;
/// - any name of libxc, and sums such as "gga_x_b88+gga_c_lyp" or, as in PySCF, "b88,lyp";
/// - formulas, factors and a name for the result: "mine=kinetic(1+5*p/27)+0.2*vw".
/// Parameters follow a name after colons: "pc07:a=0.6:b=2". Throws InputError, with similar names if there are any.
NamedFunctional parse(std::string_view text);

/// The same, with other parameters than the printed ones for y_w and x_u in formulas.
NamedFunctional parse(std::string_view text, const Screening& y_w, const Screening& x_u);

/// The NAME of "NAME=…", or else the text, in lower case and without spaces. A long formula is cut short, and ends in
/// digits that tell it from others.
std::string result_name(std::string_view text);

/// The names of all kinetic functionals: ours, then those of libxc.
std::vector<std::string> kinetic_names();

}  // namespace highz::functionals
