#include "notation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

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
  for (std::size_t from = 0; from <= sum.size();) {
    const std::size_t end = std::min(next_sum_sign(sum, from), sum.size());
    if (end == from) throw InputError(fmt::format("a functional's name is missing in {}", text::quote(text)));
    summands.push_back(parse_summand(sum.substr(from, end - from)));
    from = end + 1;
  }
  return summands;
}

void allow_only(const std::vector<std::string>& known, const Parameters& parameters, const std::string& functional) {
  for (const auto& [key, value] : parameters)
    if (std::find(known.begin(), known.end(), key) == known.end())
      throw InputError(fmt::format("{} has no parameter '{}'; it takes {}", functional, key,
                                   known.empty() ? "none" : fmt::format("{}", fmt::join(known, ", "))));
}

std::optional<Libxc> libxc_functional(const Summand& summand) {
  const std::string name = summand.name.substr(summand.name.starts_with("xc_") ? 3 : 0);
  if (!std::binary_search(libxc_names().begin(), libxc_names().end(), name)) return std::nullopt;
  allow_only(LibxcHandle(name, false).parameter_names(), summand.parameters, summand.name);
  return Libxc{name, summand.parameters};
}

}  // namespace highz::functionals
