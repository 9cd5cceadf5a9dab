#include "arithmetic.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "highz/functionals/formula.hpp"

namespace highz::functionals {
namespace {

using Arguments = const Dual*;
using Variables = std::array<Dual, variable_names.size()>;

/// The result is NaN if any step's is, even where min, max or a power would hide that.
Dual run_steps(const Steps& steps, const Variables& variables) {
  // It is kept from one point to the next, which saves allocating it.
  thread_local std::vector<Dual> stack;
  stack.clear();
  for (const Step& step : steps) {
    if (const auto* number = std::get_if<double>(&step)) {
      stack.emplace_back(*number);
    } else if (const auto* variable = std::get_if<Variable>(&step)) {
      stack.push_back(variables[static_cast<int>(*variable)]);
    } else {
      const Operation& operation = *std::get<const Operation*>(step);
      const std::size_t first = stack.size() - operation.arguments;
      stack[first] = operation.apply(&stack[first]);
      stack.resize(first + 1);
    }
    if (std::isnan(stack.back().value)) break;
  }
  return stack.back();
}

/// Beside s, p is computed as s², so that there are no more variables than a Dual has derivatives.
std::vector<Variable> variables_in(const Steps& steps) {
  std::vector<Variable> used;
  for (std::size_t i = 0; i < variable_names.size(); ++i)
    if (std::ranges::count(steps, Step(static_cast<Variable>(i))) > 0) used.push_back(static_cast<Variable>(i));
  if (!used.empty() && used.front() == Variable::s) std::erase(used, Variable::p);
  return used;
}

}  // namespace

std::span<const Operation> formula_functions() {
  using std::numbers::inv_sqrtpi;
  // clang-format off
  static constexpr std::array functions = std::to_array<Operation>({
      {"abs",   1, [](Arguments x) { return abs(*x); }},
      {"sqrt",  1, [](Arguments x) { return sqrt(*x); }},
      {"cbrt",  1, [](Arguments x) { return cbrt(*x); }},
      {"exp",   1, [](Arguments x) { return exp(*x); }},
      {"expm1", 1, [](Arguments x) { return Dual::chain(std::expm1(x->value), std::exp(x->value), *x); }},
      {"log",   1, [](Arguments x) { return log(*x); }},
      {"ln",    1, [](Arguments x) { return log(*x); }},
      {"log1p", 1, [](Arguments x) { return Dual::chain(std::log1p(x->value), 1 / (1 + x->value), *x); }},
      {"sin",   1, [](Arguments x) { return Dual::chain(std::sin(x->value), std::cos(x->value), *x); }},
      {"cos",   1, [](Arguments x) { return Dual::chain(std::cos(x->value), -std::sin(x->value), *x); }},
      {"atan",  1, [](Arguments x) { return atan(*x); }},
      {"sinh",  1, [](Arguments x) { return Dual::chain(std::sinh(x->value), std::cosh(x->value), *x); }},
      {"cosh",  1, [](Arguments x) { return Dual::chain(std::cosh(x->value), std::sinh(x->value), *x); }},
      {"tanh",  1, [](Arguments x) { return tanh(*x); }},
      {"asinh", 1, [](Arguments x) { return asinh(*x); }},
      {"erf",   1, [](Arguments x) { return erf(*x); }},
      {"erfc",  1, [](Arguments x) {
         return Dual::chain(std::erfc(x->value), -2 * inv_sqrtpi * std::exp(-x->value * x->value), *x); }},
      {"min",   2, [](Arguments x) { return min(x[0], x[1]); }},
      {"max",   2, [](Arguments x) { return max(x[0], x[1]); }},
      {"pow",   2, [](Arguments x) { return pow(x[0], x[1]); }},
  });
  // clang-format on
  return functions;
}

const Operation& formula_operator(std::string_view name) {
  static constexpr std::array operators = std::to_array<Operation>({
      {"+", 2, [](Arguments x) { return x[0] + x[1]; }},
      {"-", 2, [](Arguments x) { return x[0] - x[1]; }},
      {"*", 2, [](Arguments x) { return x[0] * x[1]; }},
      {"/", 2, [](Arguments x) { return x[0] / x[1]; }},
      {"^", 2, [](Arguments x) { return pow(x[0], x[1]); }},
      {"negative", 1, [](Arguments x) { return -*x; }},
  });
  return *std::ranges::find(operators, name, &Operation::name);
}

decltype(EnhancementFactor::function) point_by_point(std::function<Dual(const Dual*)> function) {
  return [function = std::move(function)](const Eigen::ArrayXXd& arguments, bool derivatives) {
    const Index size = arguments.rows();
    EnhancementFactor::Values values{Array(size), std::vector<Array>(derivatives ? arguments.cols() : 0, Array(size))};
    std::array<Dual, Dual::variables> variables;
    for (Index i = 0; i < size; ++i) {
      for (int k = 0; k < arguments.cols(); ++k) variables.at(k) = Dual::variable(arguments(i, k), k);
      const Dual factor = function(variables.data());
      values.factor[i] = factor.value;
      for (std::size_t k = 0; k < values.derivatives.size(); ++k) values.derivatives[k][i] = factor.derivatives[k];
    }
    return values;
  };
}

EnhancementFactor factor_from(Kind kind, Steps steps) {
  const std::vector<Variable> used = variables_in(steps);
  return {kind, used, point_by_point([steps = std::move(steps), used](const Dual* given) {
            Variables variables;
            for (std::size_t k = 0; k < used.size(); ++k) {
              variables[static_cast<int>(used[k])] = given[k];
              if (used[k] == Variable::s) variables[static_cast<int>(Variable::p)] = given[k] * given[k];
            }
            return run_steps(steps, variables);
          })};
}

EnhancementFactor formula(Kind kind, std::string_view text) {
  const Passage passage{text};
  check_formula_limits(passage);
  return factor_from(kind, parse_arithmetic(passage));
}

}  // namespace highz::functionals
