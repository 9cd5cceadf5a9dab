// Enhancement factors from the text of a formula, such as "1 + 5*p/27 + 20*q/9". A formula is arithmetic and nothing
// else; docs/reference/formulas.md has the notation.
#pragma once

#include <cstddef>
#include <string_view>

#include "highz/functionals/enhancement_factor.hpp"

namespace highz::functionals {

/// In characters, for the whole of a functional that holds a formula.
inline constexpr std::size_t longest_formula = 2000;
/// Of parentheses within each other.
inline constexpr int deepest_nesting = 32;

/// Its derivatives are exact. Throws InputError, whose message points at the mistake.
EnhancementFactor formula(Kind kind, std::string_view text);

}  // namespace highz::functionals
