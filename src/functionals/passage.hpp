// A part of what the user typed, which knows its place for error messages.
#pragma once

#include <cstddef>
#include <string_view>

namespace highz::functionals {

struct Passage {
  std::string_view whole;
  /// Offsets in `whole`.
  std::size_t begin = 0, end = whole.size();

  std::string_view text() const { return whole.substr(begin, end - begin); }
  bool empty() const { return begin == end; }
  Passage between(std::size_t from, std::size_t to) const { return {whole, from, to}; }
  /// Without white space at either end.
  Passage trimmed() const;

  /// The offset of the first of these characters outside parentheses, from the offset `from` on; else `end`.
  std::size_t find_outside_parentheses(std::string_view characters, std::size_t from) const;

  /// Throws InputError with the problem, the text around the offset `at`, and a caret under that.
  [[noreturn]] void fail(std::size_t at, std::string_view problem) const;
};

/// Throws InputError if the text is too long, or its parentheses do not pair or nest too deeply.
void check_formula_limits(const Passage& passage);

}  // namespace highz::functionals
