#include "notation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "catalogue.hpp"
#include "common_names.hpp"
#include "exact_exchange.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/registry.hpp"
#include "libxc_handle.hpp"

namespace highz::functionals {
namespace {

constexpr std::size_t longest_sum_of_names = 400;
constexpr std::size_t longest_given_name = 40;
/// A longer name would be cut off in a result file.
constexpr std::size_t longest_result_name = 100;
/// These stand beside the functionals in a result.
constexpr std::array<std::string_view, 10> reserved_names{"r",     "z",     "point",    "electrons", "kinetic",
                                                          "exact", "label", "molecule", "homo",      "energy_total"};

[[noreturn]] void misplaced_comma(std::string_view problem) {
  throw InputError(
      fmt::format("{}. A comma separates exchange from correlation, as in b88,lyp; for several functionals, name each "
                  "by itself",
                  problem));
}

bool is_own(const std::string& name) { return std::ranges::count(own_functionals(), name, &CatalogueEntry::name) > 0; }

/// The offset of the '=' in "NAME=", if the text starts so. That of a parameter comes after a colon.
std::optional<std::size_t> end_of_given_name(std::string_view text) {
  const std::size_t sign = text.find_first_of("=:(");
  return sign != text.npos && text[sign] == '=' ? std::optional(sign) : std::nullopt;
}

void check_given_name(const Passage& name) {
  const auto letter = [&](std::size_t i) { return std::isalpha(static_cast<unsigned char>(name.whole[i])) != 0; };
  const std::string rule =
      fmt::format("the name before '=' starts with a letter, and has at most {} letters, digits, '_', '-' and '.'",
                  longest_given_name);
  if (name.empty() || !letter(name.begin) || name.text().size() > longest_given_name) name.fail(name.begin, rule);
  for (std::size_t i = name.begin; i < name.end; ++i)
    if (!letter(i) && std::string_view("0123456789_-.").find(name.whole[i]) == std::string_view::npos)
      name.fail(i, rule);
  if (std::ranges::count(reserved_names, text::lower(name.text())) > 0)
    name.fail(name.begin,
              fmt::format("{} has a meaning of its own in the results; choose another name", text::quote(name.text())));
}

/// Whether a sign after this plain text belongs to a number, as in "a=-1", "2*-1" and "1e+3".
bool continues_number(std::string_view before) {
  if (before.find_last_of("=*/^") == before.size() - 1) return true;
  const std::string_view last = before.substr(before.find_last_of("=*/^+-") + 1);
  return last.size() > 1 && (last.back() == 'e' || last.back() == 'd') &&
         last.find_first_not_of("0123456789.") == last.size() - 1;
}

/// Whether the '-' at `at` subtracts from `term`, and is not the hyphen of a name such as "ll-tpss".
bool subtracts(const Passage& term, std::size_t at) {
  const auto plain = [&](std::size_t from, std::size_t to) { return plain_name(term.between(from, to).text()); };
  const auto next_stop = [&](std::size_t from) { return term.find_outside_parentheses("+-*/(:,", from); };
  std::size_t stop = next_stop(at + 1);
  if (stop > at + 1 && stop < term.end && continues_number(plain(at + 1, stop))) stop = next_stop(stop + 1);
  const std::string before = plain(term.begin, at), after = plain(at + 1, stop);
  const std::string last = before.substr(before.find_last_of("*/") + 1);
  if (after.empty() || last.ends_with(')') || before.find(':') != std::string::npos || text::to_real(last)) return true;
  const std::string joined = last + '-' + after;
  if (is_own(joined)) return false;
  // These come before libxc's names, one of which would make "tf - vw" the sum gga_k_tfvw.
  if ((is_own(last) && is_own(after)) || std::isspace(static_cast<unsigned char>(term.whole[at - 1])) != 0) return true;
  const char next = stop < term.end ? term.whole[stop] : ' ';
  const bool number_follows = (next == '*' || next == '/') && text::to_real(after);
  return (next == '(' || number_follows) && in_libxc(joined).empty();
}

/// The offset of the sign that ends the first term of `sum`; else its end.
std::size_t end_of_term(const Passage& sum) {
  std::size_t at = sum.find_outside_parentheses("+-", sum.begin);
  for (; at < sum.end; at = sum.find_outside_parentheses("+-", at + 1)) {
    const std::string before = plain_name(sum.between(sum.begin, at).text());
    if (before.empty() || (!continues_number(before) && (sum.whole[at] == '+' || subtracts(sum, at)))) break;
  }
  return at;
}

/// The next ',' that ends the exchange, as opposed to the one between parameters in "pc07:a=0.6,b=2"; else the end.
std::size_t next_part_comma(const Passage& sum, std::size_t from) {
  std::size_t comma = sum.find_outside_parentheses(",", from);
  for (; comma < sum.end; comma = sum.find_outside_parentheses(",", comma + 1)) {
    const std::size_t sign = sum.find_outside_parentheses("=:+,", comma + 1);
    if (sign == sum.end || sum.whole[sign] != '=') break;
  }
  return comma;
}

struct TypedTerm {
  Passage text;
  bool negative;
  std::optional<Kind> part;
};

void add_terms(std::vector<TypedTerm>& terms, const Passage& side, std::optional<Kind> part) {
  bool negative = false;
  for (std::size_t from = side.begin; from <= side.end;) {
    // As in "-vw", or in "tf+-0.2*vw" from a script.
    if (const Passage rest = side.between(from, side.end).trimmed(); !negative && rest.text().starts_with('-')) {
      negative = true;
      from = rest.begin + 1;
    }
    const std::size_t end = end_of_term(side.between(from, side.end));
    terms.push_back({side.between(from, end), negative, part});
    negative = end < side.end && side.whole[end] == '-';
    from = end + 1;
  }
}

std::vector<TypedTerm> terms_of(std::string_view text) {
  Passage sum{text};
  if (text.find_first_of("()") != text.npos)
    check_formula_limits(sum);
  else if (plain_name(text).size() > longest_sum_of_names)
    throw InputError(fmt::format("a functional's name has at most {} characters", longest_sum_of_names));
  if (const auto equals = end_of_given_name(text)) {
    check_given_name(sum.between(0, *equals).trimmed());
    sum.begin = *equals + 1;
  }
  sum = sum.trimmed();
  std::vector<TypedTerm> terms;
  const std::size_t comma = next_part_comma(sum, sum.begin);
  if (comma == sum.end) {
    add_terms(terms, sum, std::nullopt);
    return terms;
  }
  if (next_part_comma(sum, comma + 1) != sum.end) misplaced_comma(text::quote(text) + " has several commas");
  // One side may be empty, but not both.
  if (comma > sum.begin || sum.text() == ",") add_terms(terms, sum.between(sum.begin, comma), Kind::exchange);
  if (comma + 1 < sum.end) add_terms(terms, sum.between(comma + 1, sum.end), Kind::correlation);
  return terms;
}

}  // namespace

std::string plain_name(std::string_view text) {
  std::string name = text::lower(text);
  std::erase_if(name, [](unsigned char c) { return std::isspace(c) != 0; });
  return name;
}

std::string normal_form(std::string_view text) {
  std::string form;
  std::size_t from = 0;
  for (const TypedTerm& term : terms_of(text)) {
    if (!term.negative) continue;
    const std::size_t minus = term.text.begin - 1;
    form += plain_name(text.substr(from, minus - from));
    if (!form.empty() && std::string_view(")+=,").find(form.back()) == std::string_view::npos) form += ' ';
    from = minus;
  }
  return form + plain_name(text.substr(from));
}

std::string result_name(std::string_view text) {
  std::string name = plain_name(text.substr(0, end_of_given_name(text).value_or(text.size())));
  if (name.size() <= longest_result_name || name.find_first_of("(*") == std::string::npos) return name;
  constexpr std::size_t kept = 60, digits = 8;
  return name.substr(0, kept) + "..." + text::fingerprint(name).substr(0, digits);
}

std::vector<Summand> parse_sum(std::string_view text) {
  std::vector<Summand> summands;
  for (const auto& [term, negative, part] : terms_of(text)) {
    Summand& summand = summands.emplace_back(parse_summand(term));
    summand.part = part;
    if (negative) summand.weight = -summand.weight;
    if (summand.formula && part && summand.formula->kind != part)
      misplaced_comma(fmt::format("{}(...) is not {}", summand.name, kind_name(*part)));
  }
  return summands;
}

bool needs_spherical_density(std::string_view text) {
  return std::ranges::any_of(parse_sum(text), [](const Summand& summand) {
    return summand.formula && (summand.formula->uses(Variable::y_w) || summand.formula->uses(Variable::x_u));
  });
}

void refuse_nonlocal_formulas(const std::vector<std::string>& texts, std::string_view system) {
  if (const auto found = std::ranges::find_if(texts, needs_spherical_density); found != texts.end())
    throw InputError(fmt::format("{} uses y_w or x_u, which need a spherical density, and {} has none",
                                 text::quote(result_name(*found)), system));
}

void add_once(std::vector<std::string>& texts, const std::string& text) {
  const auto stored_as = [](const std::string& one) {
    std::string name = result_name(one);
    std::ranges::replace(name, '/', '_');
    return name;
  };
  const auto other = std::ranges::find(texts, stored_as(text), stored_as);
  if (other == texts.end())
    texts.push_back(text);
  else if (*other != text)
    throw InputError(fmt::format("{} and {} would both be stored as {}; give one of them another name",
                                 text::quote(*other), text::quote(text), text::quote(stored_as(text))));
}

void allow_only(const std::vector<std::string>& known, const Parameters& parameters, const std::string& functional) {
  for (const auto& [key, value] : parameters)
    if (std::find(known.begin(), known.end(), key) == known.end())
      throw InputError(fmt::format("{} has no parameter '{}'; it takes {}", functional, key,
                                   known.empty() ? "none" : fmt::format("{}", fmt::join(known, ", "))));
}

std::vector<Libxc> libxc_functionals(const Summand& summand) {
  if (is_exact_exchange(summand)) return {};
  const std::vector<std::string> names = in_libxc(summand.name, summand.part);
  const auto wrong_side = [&] {
    misplaced_comma(fmt::format("{} is not known as {}", text::quote(summand.name), kind_name(*summand.part)));
  };
  if (names.empty()) {
    if (summand.part && (!in_libxc(summand.name).empty() || is_own(summand.name))) wrong_side();
    unknown_functional(summand.name);
  }
  if (names.size() > 1 && !summand.parameters.empty())
    throw InputError(fmt::format("{} has no parameter '{}'; give parameters to its parts, {}", summand.name,
                                 summand.parameters.begin()->first, fmt::join(names, "+")));
  std::vector<Libxc> functionals;
  for (const std::string& name : names) {
    const LibxcHandle handle(name, false);
    if (summand.part && handle.kind() != summand.part) wrong_side();
    allow_only(handle.parameter_names(), summand.parameters, summand.name);
    functionals.push_back({name, summand.parameters});
  }
  return functionals;
}

}  // namespace highz::functionals
