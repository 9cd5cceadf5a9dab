// The series of closed-subshell ground states: the tasks that search for them, and what they have found.
#pragma once

#include <functional>
#include <vector>

#include "highz/study/section.hpp"
#include "scf/occupations/closed_shells.hpp"

namespace highz::study {

struct GroundSeries {
  int min_z = 1;
  int max_z = 6000;
  /// Searches for each factor of ten in Z: a power of two.
  int per_decade = 16;
};

inline constexpr int most_per_decade = 128;

/// The Z among which one search looks, both ends included.
struct SearchRange {
  int first, last;

  int middle() const { return (first + last) / 2; }
  bool operator==(const SearchRange&) const = default;
};

/// By ascending Z. A longer or denser series has the same ranges and more. Throws InputError.
std::vector<SearchRange> search_ranges(const GroundSeries& series);

/// The searches. Each atom of the series that they find is followed by the task that `solve` makes of it. Throws
/// InputError, also if `solve` refuses atoms of such Z.
std::vector<Task> ground_series_tasks(const GroundSeries& series, const std::function<Task(const atom::Atom&)>& solve);

/// What the searches of the study have found, each atom once, by ascending Z.
std::vector<scf::ClosedShellAtom> ground_states(const Results& results);

/// The attribute of the atoms in /atoms that are such ground states.
inline constexpr std::string_view ground_series_mark = "ground_series";

/// Adds the table /ground_series, and marks its atoms in /atoms, whichever table has asked for them.
void add_ground_series(Results& results);

}  // namespace highz::study
