// One term of a functional: a name or a formula, multiplied or divided by numbers, and then its parameters.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "arithmetic.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "notation.hpp"
#include "screened_integral.hpp"

namespace highz::functionals {
namespace {

/// "a=0.6:b=2", with colons or commas.
Parameters parse_parameters(std::string text, const std::string& functional) {
  std::replace(text.begin(), text.end(), ',', ':');
  Parameters parameters;
  for (const std::string_view item : text::split(text, ':')) {
    const std::size_t equals = item.find('=');
    const auto value = equals == item.npos ? std::nullopt : text::to_real(item.substr(equals + 1));
    if (!value)
      throw InputError(
          fmt::format("{} after {} is not of the form name=number", text::quote(item), text::quote(functional)));
    if (!parameters.emplace(item.substr(0, equals), *value).second)
      throw InputError(fmt::format("parameter '{}' of {} is given twice", item.substr(0, equals), functional));
  }
  return parameters;
}

/// What stands before the first '(', in plain form.
std::string head_of(const Passage& passage) { return plain_name(passage.text().substr(0, passage.text().find('('))); }

/// Whether one of the pieces of a product is a functional, and not a number such as 2, pi^2 or sqrt(2).
bool is_functional(const Passage& piece) {
  const std::string head = head_of(piece);
  return !head.empty() && std::isalpha(static_cast<unsigned char>(head[0])) != 0 &&
         head.substr(0, head.find('^')) != "pi" && std::ranges::count(formula_functions(), head, &Operation::name) == 0;
}

/// The one functional in a product such as "0.2*vw" or "vw/9".
Passage functional_in(const Passage& product) {
  std::vector<Passage> found;
  for (std::size_t from = product.begin; from <= product.end;) {
    const std::size_t to = product.find_outside_parentheses("*/", from);
    const Passage piece = product.between(from, to).trimmed();
    if (is_functional(piece)) {
      const bool power = product.text().substr(to - product.begin).starts_with("**") ||
                         product.text().substr(0, from - product.begin).ends_with("**");
      if (power || (from > product.begin && product.whole[from - 1] == '/') || !found.empty())
        product.fail(piece.begin, "a functional can only be multiplied or divided by a number");
      found.push_back(piece);
    }
    from = to + 1;
  }
  if (!found.empty()) return found.front();
  // A few names start with a digit, such as "2d_b88".
  const std::string name = plain_name(product.text());
  if (name.find_first_of("*/(.") == std::string::npos && !text::to_real(name)) return product;
  product.fail(product.begin, "each term needs one functional, as in tf + 0.2*vw or kinetic(1 + 5*p/27)");
}

/// The value of the product with 1 in the place of its functional.
double weight_of(const Passage& product, const Passage& functional) {
  std::string numbers(product.whole);
  const std::size_t length = functional.text().size();
  numbers.replace(functional.begin, length, fmt::format("{:<{}}", 1, length));
  // Each side is read where it was typed first, so that a mistake is shown in the user's own text.
  const Passage left = product.between(product.begin, functional.begin).trimmed();
  const Passage right = product.between(functional.end, product.end).trimmed();
  if (!left.empty()) parse_arithmetic(left.between(left.begin, left.end - 1));
  if (!right.empty()) parse_arithmetic(right.between(right.begin + 1, right.end));
  const EnhancementFactor weight = factor_from(Kind::kinetic, parse_arithmetic({numbers, product.begin, product.end}));
  if (!weight.variables.empty())
    product.fail(product.begin, "a term's factor is a number; variables belong inside kinetic(...) or exchange(...)");
  const double value = weight.at(Eigen::ArrayXXd(1, 0), false).factor[0];
  if (!std::isfinite(value)) product.fail(product.begin, "the factor of this term is not finite");
  return value;
}

/// From "kinetic(...)" or "exchange(...)".
EnhancementFactor formula_in(const Passage& call, const std::string& kind) {
  if (kind != "kinetic" && kind != "exchange")
    call.fail(call.begin, fmt::format("a formula stands in kinetic(...) or exchange(...), not in {}(...)",
                                      text::printable(kind.substr(0, 40))));
  const std::size_t open = call.find_outside_parentheses("(", call.begin);
  const std::size_t close = call.find_outside_parentheses(")", open);
  EnhancementFactor factor =
      factor_from(kind == "kinetic" ? Kind::kinetic : Kind::exchange, parse_arithmetic(call.between(open + 1, close)));
  if (const Passage rest = call.between(close + 1, call.end).trimmed(); !rest.empty())
    call.fail(rest.begin, "the formula has ended; another term needs '+' or '-' before it");
  return factor;
}

/// The parameters of the non-local ingredients are those of the formula, such as "y_w_a", or else the given ones.
void set_screening(EnhancementFactor& factor, const Parameters& parameters, const Screening& y_w,
                   const Screening& x_u) {
  std::vector<std::string> known;
  const auto read = [&](Variable variable, const Screening& fallback) {
    if (!factor.uses(variable)) return fallback;
    const auto value = [&](const char* symbol, double otherwise) {
      const auto found =
          parameters.find(known.emplace_back(fmt::format("{}_{}", variable_names[static_cast<int>(variable)], symbol)));
      return found == parameters.end() ? otherwise : found->second;
    };
    const Screening screening{value("a", fallback.a), value("b", fallback.b), value("beta", fallback.beta)};
    check_screening(screening);
    return screening;
  };
  factor.y_w = read(Variable::y_w, y_w);
  factor.x_u = read(Variable::x_u, x_u);
  allow_only(known, parameters, "this formula");
}

}  // namespace

EnhancementFactor formula_of(const Summand& summand, const Screening& y_w, const Screening& x_u) {
  EnhancementFactor factor = summand.formula.value();
  set_screening(factor, summand.parameters, y_w, x_u);
  return factor;
}

Summand parse_summand(const Passage& term) {
  const std::size_t colon = term.find_outside_parentheses(":", term.begin);
  const Passage product = term.between(term.begin, colon).trimmed();
  if (product.empty()) term.fail(product.begin, "a functional's name is missing");
  const Passage functional = functional_in(product);
  Summand summand{head_of(functional)};
  if (functional.text().find('(') != std::string_view::npos) summand.formula = formula_in(functional, summand.name);
  if (functional.text() != product.text()) summand.weight = weight_of(product, functional);
  if (!summand.formula && (variable_named(summand.name) || summand.name == "kinetic" || summand.name == "exchange"))
    term.fail(functional.begin, "a formula stands in kinetic(...) or exchange(...), as in kinetic(1 + 5*p/27)");
  if (colon < term.end)
    summand.parameters = parse_parameters(plain_name(term.between(colon + 1, term.end).text()), summand.name);
  return summand;
}

}  // namespace highz::functionals
