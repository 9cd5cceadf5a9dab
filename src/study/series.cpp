#include "study/series.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>
#include <set>
#include <string>

#include "highz/atom/atom.hpp"
#include "highz/core/error.hpp"

namespace highz::study {
namespace {

/// The atom with 21 full p shells, one step beyond the series of the near-nucleus paper.
constexpr int last_default_noble = 2310;
constexpr int end_of_periodic_table = 118;

/// The atoms next to the noble ones of the odd rows that lie nearest to 10^{k/per_decade}. Odd and even rows differ in
/// their shell structure, and a fit can use only one kind.
std::vector<int> thinned(const MadelungColumn& column, int per_decade) {
  const std::vector<int> nobles = atom::noble_series(atom::max_z);
  std::set<int> kept;
  for (int k = 0; k <= per_decade * std::log10(atom::max_z); ++k) {
    const auto distance = [&](int z) { return std::abs(std::log10(z) - static_cast<double>(k) / per_decade); };
    int nearest = nobles[2];
    for (std::size_t row = 4; row < nobles.size(); row += 2)
      if (distance(nobles[row]) < distance(nearest)) nearest = nobles[row];
    kept.insert(column.beside(nearest));
  }
  return {kept.begin(), kept.end()};
}

}  // namespace

std::string MadelungColumn::name() const { return fmt::format("{}{}", atom::shell_letters[l], electrons); }

std::vector<int> MadelungColumn::members(int last_z) const {
  // Hydrogen and helium follow no noble atom, and helium ends no p shell.
  std::vector<int> all;
  if (l == 0 && electrons <= last_z) all.push_back(electrons);
  for (const int noble : atom::noble_series(atom::max_z))
    if (const int z = beside(noble); (l == 0 || noble > 2) && z <= last_z) all.push_back(z);
  return all;
}

std::vector<MadelungColumn> main_columns() { return {{0, 1}, {0, 2}, {1, 1}, {1, 2}, {1, 3}, {1, 4}, {1, 5}, {1, 6}}; }

std::vector<Option> series_options() {
  const auto number = [](const char* name, const char* help, double max) {
    return Option{.name = name, .type = Type::integer, .help = help, .study_only = true, .min = 1, .max = max};
  };
  return {
      {.name = "series",
       .help = "noble (the atoms that end on a full p shell), ground (closed-subshell ground states), a column of the "
               "Madelung table (s1, s2, p1 ... p6) or all",
       .study_only = true,
       .choices = {"noble", "ground", "s1", "s2", "p1", "p2", "p3", "p4", "p5", "p6", "all"}},
      number("min_z", "where the series starts (default 1)", atom::max_z),
      number("max_z", "where the series ends (default 6000 for ground, 118 for all, otherwise 2310)", atom::max_z),
      number("per_decade",
             "atoms for each factor of ten in Z: for ground 1, 2, 4, ... (default 16); for a column any (default all)",
             most_per_decade)};
}

std::vector<int> series_members(const Settings& settings) {
  const std::string name = settings.text("series");
  if (name.empty() && (settings.has("min_z") || settings.has("max_z")))
    throw InputError("min_z and max_z need a series");
  if ((name.empty() || name == "noble" || name == "all") && settings.has("per_decade"))
    throw InputError("per_decade needs the series ground, or a column such as p6");
  if (name.empty() || name == "ground") return {};
  const int first = settings.integer("min_z", 1);
  const int last = settings.integer("max_z", name == "all" ? end_of_periodic_table : last_default_noble);
  std::vector<int> members;
  if (name == "all") {
    members.resize(last);
    std::iota(members.begin(), members.end(), 1);
  } else if (name == "noble") {
    members = atom::noble_series(last);
  } else {
    const MadelungColumn column{name[0] == 's' ? 0 : 1, name[1] - '0'};
    members = settings.has("per_decade") ? thinned(column, settings.integer("per_decade")) : column.members(last);
  }
  std::erase_if(members, [&](int z) { return z < first || z > last; });
  if (members.empty())
    throw InputError(fmt::format("the series has no atom from min_z = {} to max_z = {}", first, last));
  return members;
}

std::optional<GroundSeries> ground_series_of(const Settings& settings) {
  if (settings.text("series") != "ground") return std::nullopt;
  for (const char* key : {"charge", "configuration", "filling"})
    if (settings.has(key))
      throw InputError(
          fmt::format("the series ground has neutral atoms in their own configurations, so it takes no {}", key));
  const GroundSeries usual;
  return GroundSeries{settings.integer("min_z", usual.min_z), settings.integer("max_z", usual.max_z),
                      settings.integer("per_decade", usual.per_decade)};
}

}  // namespace highz::study
