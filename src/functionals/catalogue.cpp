#include "catalogue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "common_names.hpp"
#include "exact_exchange.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "libxc_handle.hpp"
#include "notation.hpp"

namespace highz::functionals {
namespace {

/// As in "exact exchange 0.25".
std::string share_of(const ExactExchange& exact) {
  if (exact.short_range.empty()) return fmt::format("exact exchange {:g}", exact.fraction);
  const auto& [part, interaction] = exact.short_range.front();
  return fmt::format("exact exchange {:g} at short range and {:g} at long range, {} with omega = {:g}",
                     exact.fraction + part, exact.fraction,
                     interaction.form == radial::ShortRange::Form::erfc ? "erfc" : "Yukawa", interaction.omega);
}

/// The sum of these functionals of libxc. Throws InputError if one cannot be evaluated.
CatalogueEntry libxc_entry(const std::string& name, const std::vector<std::string>& parts) {
  CatalogueEntry entry{
      .name = name, .description = fmt::format("{}", fmt::join(parts, " + ")), .self_consistent = true};
  auto family = LibxcHandle::Family::lda;
  for (const std::string& part : parts) {
    const LibxcHandle handle(part, false);
    entry.kind = parts.size() == 1 ? handle.kind() : Kind::exchange_correlation;
    family = std::max(family, handle.family());
    if (part == name) entry.description = handle.title();
    if (parts.size() == 1) entry.parameters = handle.parameter_names();
    for (const std::string& reference : handle.references())
      if (std::ranges::count(entry.references, reference) == 0) entry.references.push_back(reference);
    entry.self_consistent = entry.self_consistent && handle.kind() != Kind::kinetic && handle.has_potential();
  }
  entry.family = std::array{"LDA", "GGA", "meta-GGA"}[static_cast<int>(family)];
  if (const ExactExchange exact = exact_exchange_of(Summand{parts.front()}); !exact.empty()) {
    entry.family.insert(0, exact.short_range.empty() ? "hybrid " : "range-separated hybrid ");
    entry.description += "; " + share_of(exact);
  }
  return entry;
}

/// Whether the two are equal but for one letter that is wrong, missing, or swapped with its neighbour.
bool one_slip_apart(std::string_view a, std::string_view b) {
  if (a.size() < b.size()) std::swap(a, b);
  const auto same = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  a.remove_prefix(same);
  b.remove_prefix(same);
  if (a.size() != b.size()) return a.substr(1) == b;
  return a.empty() || a.substr(1) == b.substr(1) || (a[0] == b[1] && a[1] == b[0] && a.substr(2) == b.substr(2));
}

}  // namespace

std::string_view kind_name(Kind kind) {
  return std::array{"kinetic", "exchange", "correlation", "exchange-correlation"}[static_cast<int>(kind)];
}

std::vector<CatalogueEntry> catalogue() {
  std::vector<CatalogueEntry> entries = own_functionals();
  for (CatalogueEntry& entry : exact_exchange_entries()) entries.push_back(std::move(entry));
  const auto add = [&](const std::string& name) {
    const std::vector<std::string> parts = in_libxc(name);
    if (std::ranges::all_of(parts, [](const std::string& part) { return libxc_obstacle(part).empty(); }))
      entries.push_back(libxc_entry(name, parts));
  };
  for (const CommonName& common : common_names()) add(common.name);
  for (const std::string& name : libxc_names()) add(name);
  return entries;
}

std::vector<CatalogueEntry> search_catalogue(std::string_view word) {
  const std::string in_name = without_separators(plain_name(word)), in_text = text::lower(text::trim(word));
  std::vector<CatalogueEntry> found, mentioned;
  for (CatalogueEntry& entry : catalogue()) {
    const std::string rest = text::lower(fmt::format("{} {}\n{}\n{}", kind_name(entry.kind), entry.family,
                                                     entry.description, fmt::join(entry.references, "\n")));
    // A word with underscores is part of a name of libxc, and "_k_" must not find every name with a k.
    const bool exact = in_text.find('_') != std::string::npos;
    if ((exact ? entry.name.find(in_text) : without_separators(entry.name).find(in_name)) != std::string::npos)
      found.push_back(std::move(entry));
    else if (rest.find(in_text) != std::string::npos)
      mentioned.push_back(std::move(entry));
  }
  found.insert(found.end(), mentioned.begin(), mentioned.end());
  return found;
}

std::string suggest_functionals(std::string_view name, bool only_self_consistent) {
  const std::string wanted = without_separators(plain_name(name));
  const std::vector<std::string> endings = libxc_names_ending_in(wanted);
  std::vector<std::string> same, similar;
  for (const CatalogueEntry& entry : catalogue()) {
    if (only_self_consistent && !entry.self_consistent) continue;
    const std::string known = without_separators(entry.name);
    if (known == wanted || std::ranges::count(endings, entry.name) > 0)
      same.push_back(text::quote(entry.name));
    else if (wanted.size() > 2 && one_slip_apart(wanted, known))  // any two letters are a slip away from many
      similar.push_back(text::quote(entry.name));
  }
  const std::vector<std::string>& names = same.empty() ? similar : same;
  constexpr std::size_t most = 5;
  return names.empty() || names.size() > most ? "" : fmt::format("; did you mean {}?", fmt::join(names, " or "));
}

void unknown_functional(std::string_view name) {
  const std::string suggestion = suggest_functionals(name);
  throw InputError(fmt::format("unknown functional {}{} 'highz functionals WORD' searches the names", text::quote(name),
                               suggestion.empty() ? ";" : suggestion));
}

}  // namespace highz::functionals
