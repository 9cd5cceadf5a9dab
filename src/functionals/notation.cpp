#include "notation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "catalogue.hpp"
#include "common_names.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "libxc_handle.hpp"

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

Summand parse_summand(const std::string& text) {
  const std::size_t colon = text.find(':');
  const std::string name = text.substr(0, colon);
  return {name, colon == text.npos ? Parameters{} : parse_parameters(text.substr(colon + 1), name)};
}

/// The next '+' that joins two names, as opposed to the one in "1e+3".
std::size_t next_sum_sign(const std::string& text, std::size_t from) {
  std::size_t plus = text.find('+', from);
  while (plus != text.npos && plus > from && std::isdigit(static_cast<unsigned char>(text[plus + 1])) != 0)
    plus = text.find('+', plus + 1);
  return plus;
}

/// The next ',' that ends the exchange, as opposed to the one between parameters in "pc07:a=0.6,b=2".
std::size_t next_part_comma(const std::string& text, std::size_t from) {
  for (std::size_t comma = text.find(',', from); comma != text.npos; comma = text.find(',', comma + 1)) {
    const std::size_t sign = text.find_first_of("=:+,", comma + 1);
    if (sign == text.npos || text[sign] != '=') return comma;
  }
  return text.npos;
}

[[noreturn]] void misplaced_comma(std::string_view problem) {
  throw InputError(
      fmt::format("{}. A comma separates exchange from correlation, as in b88,lyp; for several functionals, name each "
                  "by itself",
                  problem));
}

}  // namespace

std::string plain_name(std::string_view text) {
  std::string name = text::lower(text);
  std::erase_if(name, [](unsigned char c) { return std::isspace(c) != 0; });
  return name;
}

std::vector<Summand> parse_sum(std::string_view text) {
  const std::string sum = plain_name(text);
  constexpr std::size_t longest = 400;
  if (sum.size() > longest) throw InputError(fmt::format("a functional's name has at most {} characters", longest));
  std::vector<Summand> summands;
  const auto add = [&](const std::string& side, std::optional<Kind> part) {
    for (std::size_t from = 0; from <= side.size();) {
      const std::size_t end = std::min(next_sum_sign(side, from), side.size());
      if (end == from) throw InputError(fmt::format("a functional's name is missing in {}", text::quote(text)));
      summands.push_back(parse_summand(side.substr(from, end - from)));
      summands.back().part = part;
      from = end + 1;
    }
  };
  const std::size_t comma = next_part_comma(sum, 0);
  if (comma == sum.npos) {
    add(sum, std::nullopt);
    return summands;
  }
  if (next_part_comma(sum, comma + 1) != sum.npos) misplaced_comma(text::quote(text) + " has several commas");
  // One side may be empty, but not both.
  if (comma > 0 || sum.size() == 1) add(sum.substr(0, comma), Kind::exchange);
  if (comma + 1 < sum.size()) add(sum.substr(comma + 1), Kind::correlation);
  return summands;
}

void allow_only(const std::vector<std::string>& known, const Parameters& parameters, const std::string& functional) {
  for (const auto& [key, value] : parameters)
    if (std::find(known.begin(), known.end(), key) == known.end())
      throw InputError(fmt::format("{} has no parameter '{}'; it takes {}", functional, key,
                                   known.empty() ? "none" : fmt::format("{}", fmt::join(known, ", "))));
}

std::vector<Libxc> libxc_functionals(const Summand& summand) {
  const std::vector<std::string> names = in_libxc(summand.name, summand.part);
  const auto wrong_side = [&] {
    misplaced_comma(fmt::format("{} is not known as {}", text::quote(summand.name), kind_name(*summand.part)));
  };
  if (names.empty()) {
    const auto is_own = [&](const CatalogueEntry& entry) { return entry.name == summand.name; };
    if (summand.part && (!in_libxc(summand.name).empty() || std::ranges::any_of(own_functionals(), is_own)))
      wrong_side();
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
