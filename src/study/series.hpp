// The series of [[atoms]]: their keys, and which atoms they have.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "highz/study/settings.hpp"
#include "study/ground_series.hpp"

namespace highz::study {

/// A column of the periodic table, continued in Madelung order: the atoms whose last subshell has this l, 0 or 1, and
/// holds this many electrons.
struct MadelungColumn {
  int l, electrons;

  /// Such as "p3".
  std::string name() const;
  /// Its atom that comes just after this noble atom if l = 0, and otherwise just before it or is it.
  int beside(int noble_z) const { return noble_z + electrons - (l == 1 ? 6 : 0); }
  /// The Z of its atoms, row by row.
  std::vector<int> members(int last_z) const;
};

/// s1, s2 and p1 to p6.
std::vector<MadelungColumn> main_columns();

/// series, min_z, max_z and per_decade.
std::vector<Option> series_options();

/// The Z of the table's series. Empty if it has none, or if its atoms must be searched for. Throws InputError.
std::vector<int> series_members(const Settings& settings);

/// If the table's series is that of the ground states. Throws InputError.
std::optional<GroundSeries> ground_series_of(const Settings& settings);

}  // namespace highz::study
