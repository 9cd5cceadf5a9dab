// What the two benchmarks measure.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "systems.hpp"

namespace highz::ranking {

/// A functional, the densities to score it on, and Options::poll.
struct Trial {
  const NamedFunctional& named;
  const Densities& densities;
  const std::function<void()>& poll;
};

/// The benchmark of one kind of functional.
struct Rules {
  std::vector<Column> columns;
  /// Those that "error" is made of, in the order of Entry::system_errors.
  std::vector<const System*> (*systems)(const Densities&);
  /// An entry with the first columns: "error" and its parts.
  Entry (*energy_scores)(const Trial&);
  /// The other columns, given that entry.
  std::vector<Score> (*further_scores)(const Trial&, const Entry&);
  /// Null without a column "nucleus".
  double Densities::* exact_nucleus;
  /// See Table::caveat.
  std::string caveat = {};
};

/// For any kind but Kind::exchange_correlation.
const Rules& rules_of(Kind kind);

}  // namespace highz::ranking
