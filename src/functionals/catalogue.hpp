// Every functional that has a name, for users to look up.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "highz/functionals/libxc.hpp"

namespace highz::functionals {

struct CatalogueEntry {
  std::string name;
  Kind kind;
  /// "LDA", "GGA" or "meta-GGA", perhaps after "hybrid" or "range-separated hybrid"; or "non-local".
  std::string family;
  std::string description;
  std::vector<std::string> references;
  std::vector<std::string> parameters = {};
  /// Whether an atom can be solved with it. All can be evaluated on a density.
  bool self_consistent = false;
};

/// "kinetic", "exchange", "correlation" or "exchange-correlation".
std::string_view kind_name(Kind kind);

/// The functionals that highz implements itself; registry.cpp defines them.
std::vector<CatalogueEntry> own_functionals();

/// highz's own, exact exchange, the common names, and then those of libxc that highz can evaluate.
std::vector<CatalogueEntry> catalogue();

/// The entries with the word in their name, and then those with it in their kind, family, description or references.
std::vector<CatalogueEntry> search_catalogue(std::string_view word);

/// "; did you mean 'a' or 'b'?" with the names that end in this one or are one slip of the finger away; else empty.
std::string suggest_functionals(std::string_view name, bool only_self_consistent = false);

/// Throws InputError, with suggestions if there are any.
[[noreturn]] void unknown_functional(std::string_view name);

}  // namespace highz::functionals
