#include "passage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <string>
#include <vector>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/formula.hpp"

namespace highz::functionals {
namespace {

bool is_blank(unsigned char c) { return std::isspace(c) != 0; }

/// In UTF-8.
bool starts_character(unsigned char byte) { return (byte & 0xC0) != 0x80; }

std::string on_one_line(std::string_view text) {
  std::string line(text);
  std::ranges::replace_if(line, is_blank, ' ');
  return text::printable(line);
}

}  // namespace

Passage Passage::trimmed() const {
  Passage inner = *this;
  while (!inner.empty() && is_blank(whole[inner.begin])) ++inner.begin;
  while (!inner.empty() && is_blank(whole[inner.end - 1])) --inner.end;
  return inner;
}

std::size_t Passage::find_outside_parentheses(std::string_view characters, std::size_t from) const {
  int depth = 0;
  for (std::size_t i = begin; i < end; ++i) {
    if (whole[i] == ')') --depth;
    if (depth == 0 && i >= from && characters.find(whole[i]) != std::string_view::npos) return i;
    if (whole[i] == '(') ++depth;
  }
  return end;
}

void Passage::fail(std::size_t at, std::string_view problem) const {
  // So much is shown on either side that the line fits a terminal.
  constexpr std::size_t before = 48, after = 20;
  std::size_t from = at - std::min(at, before), to = std::min(from + before + after, whole.size());
  while (from < at && !starts_character(whole[from])) ++from;
  while (to < whole.size() && to > at && !starts_character(whole[to])) --to;
  const std::string left = (from > 0 ? "..." : "") + on_one_line(whole.substr(from, at - from));
  const std::string right = on_one_line(whole.substr(at, to - at)) + (to < whole.size() ? "..." : "");
  throw InputError(fmt::format("character {} of the functional: {}\n    {}{}\n    {}^",
                               std::ranges::count_if(whole.substr(0, at), starts_character) + 1, problem, left, right,
                               std::string(std::ranges::count_if(left, starts_character), ' ')));
}

void check_formula_limits(const Passage& passage) {
  if (passage.text().size() > longest_formula)
    throw InputError(fmt::format("a functional with a formula has at most {} characters, and this one has {}",
                                 longest_formula, passage.text().size()));
  std::vector<std::size_t> open;
  for (std::size_t i = passage.begin; i < passage.end; ++i) {
    if (passage.whole[i] == '(') open.push_back(i);
    if (std::ssize(open) > deepest_nesting)
      passage.fail(i, fmt::format("parentheses may be nested at most {} deep", deepest_nesting));
    if (passage.whole[i] != ')') continue;
    if (open.empty()) passage.fail(i, "this ')' closes no '('");
    open.pop_back();
  }
  if (!open.empty()) passage.fail(open.back(), "this '(' is never closed");
}

}  // namespace highz::functionals
