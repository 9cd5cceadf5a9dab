// Functionals as users write them: sums, factors, names and formulas.
#include <cmath>
#include <stdexcept>

#include "functionals/notation.hpp"
#include "fuzz.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/registry.hpp"

namespace highz {
namespace {

/// The weight of each term, and the value and the derivatives of each formula at one point.
std::string numbers_of(const std::string& text) {
  std::string numbers;
  for (const functionals::Summand& term : functionals::parse_sum(text)) {
    numbers += ' ' + std::to_string(term.weight);
    if (!term.formula) continue;
    const auto values = term.formula->at(Eigen::ArrayXXd::Constant(1, std::ssize(term.formula->variables), 0.7), true);
    numbers += ' ' + std::to_string(values.factor[0]);
    for (const Array& derivative : values.derivatives) numbers += ' ' + std::to_string(derivative[0]);
  }
  return numbers;
}

/// Whatever is accepted has a harmless name, and a normal form that means the same.
void read_functional(const std::string& text) {
  const functionals::NamedFunctional parsed = functionals::parse(text);
  if (parsed.name.empty() || parsed.name != text::printable(parsed.name) ||
      parsed.name.find_first_of("<>&\"'$`;\\ ") != std::string::npos)
    throw std::logic_error("the name of a functional is harmless");
  try {
    const functionals::NamedFunctional again = functionals::parse(parsed.text);
    if (again.text == parsed.text && again.name == parsed.name && numbers_of(parsed.text) == numbers_of(text)) return;
  } catch (const InputError& error) {
    throw std::logic_error(std::string("a normal form is accepted, but: ") + error.what());
  }
  throw std::logic_error("a normal form means the same");
}

const bool formulas = fuzz::add(
    {.name = "formula",
     .seeds = {"mine=kinetic(1 + 5*p/27 + 20*q/9)", "exchange(1.804 - 0.804/(1 + 0.21951*p/0.804)) + gga_c_pbe",
               "tf + 0.2*vw - (1/9)*kinetic(max(s, -alpha^-2)*y_w):y_w_a=3e-1", "exchange(x_u**2*exp(-s*p))/2, lyp",
               "ge2 - pc07:a=0.6"},
     .tokens = {"(", ")", "(((", "^", "*", "/", ",", "=", ":", "e", "s", "pi", "kinetic(", "sqrt(", "min(", " - ",
                "<b>"},
     .parse = read_functional,
     .rounds = 2000});

}  // namespace
}  // namespace highz
