// How users write functionals: terms joined by '+' or '-', as in "mine=gga_x_pbe:kappa=1.245+0.5*gga_c_pbe". A term is
// a name or a formula, such as "kinetic(1+5*p/27)", with an optional factor and parameters. As in PySCF, one comma may
// separate exchange from correlation: "b88,lyp". Letter case does not matter, and a space only before a '-'.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "highz/functionals/enhancement_factor.hpp"
#include "highz/functionals/libxc.hpp"
#include "passage.hpp"

namespace highz::functionals {

struct Summand {
  /// For a formula, "kinetic" or "exchange".
  std::string name;
  Parameters parameters;
  /// Exchange if it stands before the comma, and correlation if after it.
  std::optional<Kind> part = {};
  double weight = 1;
  /// Without the weight and the parameters.
  std::optional<EnhancementFactor> formula = {};
};

/// In lower case and without spaces.
std::string plain_name(std::string_view text);

/// The plain name, but for the space that tells the difference "ge2 -tf" from a name with a hyphen. Throws InputError.
std::string normal_form(std::string_view text);

/// At least one summand. Throws InputError.
std::vector<Summand> parse_sum(std::string_view text);

/// One term of a sum, without its sign. Throws InputError.
Summand parse_summand(const Passage& term);

/// A summand's formula with its parameters, which replace those given here. Throws InputError.
EnhancementFactor formula_of(const Summand& summand, const Screening& y_w = printed_y_w,
                             const Screening& x_u = printed_x_u);

/// Whether any term is a formula of y_w or x_u.
bool needs_spherical_density(std::string_view text);

/// Throws InputError if one of the functionals needs a spherical density. `system` is what has none.
void refuse_nonlocal_formulas(const std::vector<std::string>& texts, std::string_view system);

/// Adds a text in normal form to the list, unless it is there. Throws InputError if another has the same result_name().
void add_once(std::vector<std::string>& texts, const std::string& text);

/// Throws InputError if a parameter is not among the known ones.
void allow_only(const std::vector<std::string>& known, const Parameters& parameters, const std::string& functional);

/// The functionals of libxc that add up to the summand, but for its exact exchange (exact_exchange.hpp): "hf" has none.
/// Throws InputError for an unknown name, a wrong parameter, a functional that is not supported, or one on the wrong
/// side of the comma.
std::vector<Libxc> libxc_functionals(const Summand& summand);

}  // namespace highz::functionals
