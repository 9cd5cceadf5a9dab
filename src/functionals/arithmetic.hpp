// A formula as a list of steps for a stack of numbers: "1 + 2*p" is 1, 2, p, *, +. The numbers are Duals, so the same
// steps give the derivatives.
#pragma once

#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include "highz/functionals/dual.hpp"
#include "highz/functionals/enhancement_factor.hpp"
#include "passage.hpp"

namespace highz::functionals {

struct Operation {
  std::string_view name;
  /// 1 or 2.
  int arguments;
  Dual (*apply)(const Dual* x);
};

/// The functions that a formula may call.
std::span<const Operation> formula_functions();
/// One of + - * / ^, or "negative".
const Operation& formula_operator(std::string_view name);

/// Puts a number or a variable on the stack, or replaces the numbers on top by an operation's result.
using Step = std::variant<double, Variable, const Operation*>;
using Steps = std::vector<Step>;

/// Throws InputError. The passage has passed check_formula_limits().
Steps parse_arithmetic(const Passage& passage);

/// An EnhancementFactor's function from one that takes the variables at a single point, at most Dual::variables of
/// them.
decltype(EnhancementFactor::function) point_by_point(std::function<Dual(const Dual* variables)> function);

EnhancementFactor factor_from(Kind kind, Steps steps);

}  // namespace highz::functionals
