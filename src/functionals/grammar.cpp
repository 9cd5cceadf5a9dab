// The grammar of a formula, in Boost.Spirit X3. Whatever follows an operator is either an operand or a mistake, so the
// parser never goes back, and writes each step as soon as it has read it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/spirit/home/x3.hpp>
#include <cctype>
#include <string>
#include <utility>

#include "arithmetic.hpp"
#include "highz/core/text.hpp"

namespace highz::functionals {
namespace grammar {
namespace {

namespace x3 = boost::spirit::x3;

/// Collects the steps, and explains mistakes. Each of its actions gets the text that the grammar has just matched.
struct Reader {
  Passage passage;
  Steps steps = {};

  struct Call {
    std::string_view name;
    const Operation* function;
    int arguments = 0;
  };
  std::vector<Call> open_calls = {};

  [[noreturn]] void fail(std::string_view at, std::string_view problem) const {
    passage.fail(at.data() - passage.whole.data(), problem);
  }

  static const Operation* function_named(std::string_view name) {
    const auto found = std::ranges::find(formula_functions(), text::lower(name), &Operation::name);
    return found == formula_functions().end() ? nullptr : &*found;
  }

  void number(std::string_view digits) {
    const auto value = text::to_real(digits);
    if (!value) fail(digits, fmt::format("{} is not a number, or is out of range", text::quote(digits)));
    steps.emplace_back(*value);
  }

  void variable(std::string_view typed) {
    const std::string name = text::lower(typed);
    if (const auto known = variable_named(name))
      steps.emplace_back(*known);
    else if (name == "pi")
      steps.emplace_back(pi);
    else if (function_named(name) != nullptr)
      fail(typed, fmt::format("{0} needs its argument in parentheses, as in {0}(s)", name));
    else
      fail(typed, fmt::format("unknown variable {}; the variables are {}", text::quote(typed),
                              fmt::join(variable_names, ", ")));
  }

  void open_call(std::string_view name) {
    open_calls.push_back({name, function_named(name)});
    if (open_calls.back().function != nullptr) return;
    if (variable_named(text::lower(name)) || text::lower(name) == "pi")
      fail(name, fmt::format("{0} is not a function; write a product as {0}*(...)", name));
    std::vector<std::string_view> known;
    for (const Operation& function : formula_functions()) known.push_back(function.name);
    fail(name, fmt::format("unknown function {}; the functions are {}", text::quote(name), fmt::join(known, ", ")));
  }

  void argument(std::string_view /*text*/) { ++open_calls.back().arguments; }

  void close_call(std::string_view /*text*/) {
    const auto [name, function, arguments] = open_calls.back();
    open_calls.pop_back();
    if (arguments != function->arguments)
      fail(name, fmt::format("{} takes {}, not {}", function->name,
                             function->arguments == 1 ? "one argument" : "two arguments", arguments));
    steps.emplace_back(function);
  }

  /// Fails if `next` starts with a character that has no place anywhere in a formula.
  void refuse_stranger(std::string_view next) const {
    const auto c = static_cast<unsigned char>(next.front());
    if (c >= 0x80) fail(next, "a formula is written in ASCII, with - * / ^ and names such as alpha");
    if (std::isalnum(c) == 0 && std::string_view("+-*/^(),.").find(next.front()) == std::string_view::npos)
      fail(next, fmt::format("{} has no meaning in a formula, which has only + - * / ^ and ( )",
                             text::quote(next.substr(0, 1))));
  }

  void missing_operand(std::string_view rest) {
    if (!rest.empty()) refuse_stranger(rest);
    fail(rest, "a number, a variable or '(' is missing here");
  }

  void missing_operator(std::string_view rest) {
    refuse_stranger(rest);
    if (rest.front() == ',') fail(rest, "a comma only separates a function's arguments; decimals have a point");
    fail(rest, "an operator is missing here; write a product with '*', as in 5*p");
  }
};

template <class Context>
Reader& reader(const Context& context) {
  return x3::get<Reader>(context);
}

/// Matches `parser`, and hands the text to a member of the Reader.
template <class Parser>
auto read(const Parser& parser, void (Reader::*action)(std::string_view)) {
  return x3::raw[parser][([action](const auto& context) {
    (reader(context).*action)({x3::_attr(context).begin(), x3::_attr(context).end()});
  })];
}

auto emit(std::string_view name) {
  return [name](const auto& context) { reader(context).steps.emplace_back(&formula_operator(name)); };
}

// Ranges of characters, because X3's classes such as `digit` must not be given bytes beyond ASCII.
const auto blank = x3::char_(" \t\n\r\f\v");
const auto digit = x3::char_('0', '9');
const auto letter = x3::char_('a', 'z') | x3::char_('A', 'Z');
const auto name = x3::lexeme[letter >> *(letter | digit | '_')];
const auto number = x3::lexeme[+(digit | '.') >> -(x3::char_("eEdD") >> -x3::char_("+-") >> +digit)];
const auto rest = x3::lexeme[*x3::char_];

const x3::rule<struct Sum> sum;
const x3::rule<struct Product> product;
const x3::rule<struct Signed> with_sign;
const x3::rule<struct Operand> operand;

const auto no_operand = read(rest, &Reader::missing_operand);
const auto no_operator = read(rest, &Reader::missing_operator);
const auto call = &(name >> '(') >> read(name, &Reader::open_call) >> '(' >>
                  (sum >> read(x3::eps, &Reader::argument)) % ',' >> (read(')', &Reader::close_call) | no_operator);

// As in print, −s^2 is −(s²), s^−2 needs no parentheses, and a^b^c is a^(b^c).
const auto sum_def = x3::omit[product >> *(('+' >> product)[emit("+")] | ('-' >> product)[emit("-")])];
const auto product_def = x3::omit[with_sign >> *(('*' >> with_sign)[emit("*")] | ('/' >> with_sign)[emit("/")])];
const auto with_sign_def = x3::omit[('-' >> with_sign)[emit("negative")] | ('+' >> with_sign) |
                                    (operand >> -((x3::lit('^') | "**") >> with_sign)[emit("^")])];
const auto operand_def = x3::omit[read(number, &Reader::number) | call | read(name, &Reader::variable) |
                                  ('(' >> sum >> (')' | no_operator)) | no_operand];

BOOST_SPIRIT_DEFINE(sum, product, with_sign, operand)

Steps steps_of(const Passage& passage) {
  Reader result{passage};
  const char* first = passage.text().data();
  x3::phrase_parse(first, first + passage.text().size(), x3::with<Reader>(result)[sum >> (x3::eoi | no_operator)],
                   blank);
  return std::move(result.steps);
}

}  // namespace
}  // namespace grammar

Steps parse_arithmetic(const Passage& passage) { return grammar::steps_of(passage); }

}  // namespace highz::functionals
