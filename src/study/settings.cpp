#include "highz/study/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/suggestion.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"

namespace highz::study {
namespace {

[[noreturn]] void expected(std::string_view what, const Value& value) {
  throw InputError(fmt::format("expected {}, not {}", what, text::quote(to_string(value))));
}

double checked_number(const Option& option, const Value& value) {
  const bool whole = option.type == Type::integer;
  const auto number = text::to_real(to_string(value));
  if (!number || (whole && *number != std::floor(*number))) expected(whole ? "an integer" : "a number", value);
  const double largest = whole ? std::numeric_limits<int>::max() : std::numeric_limits<double>::max();
  const double min = std::max(option.min, -largest);
  const double max = std::min(option.max, largest);
  if (*number < min) throw InputError(fmt::format("{} is below the limit of {}", *number, min));
  if (*number > max) throw InputError(fmt::format("{} is above the limit of {}", *number, max));
  return *number;
}

double as_real(const Value& value) {
  const auto* whole = std::get_if<std::int64_t>(&value);
  return whole != nullptr ? static_cast<double>(*whole) : std::get<double>(value);
}

}  // namespace

Value checked(const Option& option, const Value& value) {
  if (option.type == Type::integer) return static_cast<std::int64_t>(checked_number(option, value));
  if (option.type == Type::real) return checked_number(option, value);
  const auto given = to_string(value);
  auto word = text::lower(text::trim(given));
  if (option.type == Type::flag) {
    if (word != "true" && word != "false") expected("true or false", value);
    return word == "true";
  }
  if (std::holds_alternative<bool>(value) || given.find('\0') != std::string::npos) expected("a string", value);
  if (word.empty()) throw InputError("the value is empty");
  if (option.type != Type::word) return std::string(text::trim(given));
  // A formula that is copied from a page often has no-break spaces.
  constexpr std::string_view no_break_space = "\xC2\xA0";
  for (auto at = word.find(no_break_space); at != std::string::npos; at = word.find(no_break_space, at))
    word.replace(at, no_break_space.size(), " ");
  const auto& choices = option.choices;
  if (!choices.empty() && std::find(choices.begin(), choices.end(), word) == choices.end()) {
    const auto suggestion = text::did_you_mean(word, choices);
    throw InputError(fmt::format("unknown value {}{} The choices are {}", text::quote(given),
                                 suggestion.empty() ? "." : suggestion, fmt::join(choices, ", ")));
  }
  return word;
}

Settings& Settings::set(const std::string& name, Value value) { return set_list(name, {std::move(value)}); }

Settings& Settings::set_list(const std::string& name, std::vector<Value> values) {
  values_[name] = std::move(values);
  return *this;
}

const std::vector<Value>& Settings::list(std::string_view name) const {
  static const std::vector<Value> none;
  const auto found = values_.find(name);
  return found == values_.end() ? none : found->second;
}

bool Settings::has(std::string_view name) const { return !list(name).empty(); }

bool Settings::flag(std::string_view name, bool fallback) const {
  return has(name) ? std::get<bool>(list(name).front()) : fallback;
}

int Settings::integer(std::string_view name, int fallback) const { return has(name) ? integers(name)[0] : fallback; }

double Settings::real(std::string_view name, double fallback) const { return has(name) ? reals(name)[0] : fallback; }

std::string Settings::text(std::string_view name, std::string_view fallback) const {
  return has(name) ? to_string(list(name).front()) : std::string(fallback);
}

std::vector<int> Settings::integers(std::string_view name) const {
  std::vector<int> out;
  for (const auto& value : list(name)) out.push_back(static_cast<int>(std::get<std::int64_t>(value)));
  return out;
}

std::vector<double> Settings::reals(std::string_view name) const {
  std::vector<double> out;
  for (const auto& value : list(name)) out.push_back(as_real(value));
  return out;
}

std::vector<std::string> Settings::texts(std::string_view name) const {
  std::vector<std::string> out;
  for (const auto& value : list(name)) out.push_back(to_string(value));
  return out;
}

}  // namespace highz::study
