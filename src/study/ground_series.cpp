#include "study/ground_series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "highz/core/error.hpp"

namespace highz::study {
namespace {

constexpr const char* searches_group = "ground_searches";

/// The searches aim a little below the powers of ten, so that max_z = 1000000 takes in the atom that is found there.
constexpr double aim_below = 0.995;
/// At this density the ranges touch. Those of a sparser series are no wider, and those in between are narrower.
constexpr int touching_per_decade = 16;
/// Up to this Z a search is too small to divide among ranks.
constexpr int heaviest_undivided_search = 5000;

/// The range around 10^{k/per_decade}. Its width depends on that fraction in lowest terms alone, and so is the same in
/// every series that has it.
SearchRange range_around(int k, int per_decade) {
  const int denominator = std::max(per_decade / std::gcd(k, per_decade), touching_per_decade);
  const auto edge = [&](double side) {
    const double exponent = static_cast<double>(k) / per_decade + side / (2 * denominator);
    return static_cast<int>(std::ceil(aim_below * std::pow(10, exponent)));
  };
  return {edge(-1), std::min(edge(1) - 1, atom::max_z)};
}

/// How far from the middle of its range an atom may well be found: a few subshells, of about 2 Z^{1/3} electrons each.
int scatter(const SearchRange& range) { return static_cast<int>(10 * std::cbrt(range.middle())); }

Record search(SearchRange range, const Context& context) {
  scf::Options options;
  options.team = context.team;
  options.on_iteration = [&](const scf::Iteration& iteration) {
    context.tick(fmt::format("iteration {}, residual {:.0e}", iteration.number, iteration.residual), {});
  };
  const auto found = scf::closed_shell_ground_state(range.first, range.last, options);
  Record record;
  record.set("min_z", range.first).set("max_z", range.last).set("found", found.has_value());
  if (!found) return record;
  record.set("Z", found->atom.z).set("configuration", atom::to_string(found->atom.shells));
  return record.set("excess", found->excess, "hartree", "lda-x energy above that of the best fractional occupations");
}

std::optional<scf::ClosedShellAtom> found_by(const Record& search) {
  if (!search.flag("found")) return std::nullopt;
  const atom::Atom atom{static_cast<int>(search.integer("Z")), atom::parse_configuration(search.text("configuration"))};
  return scf::ClosedShellAtom{atom, search.number("excess")};
}

/// For an atom with the full subshells of Madelung order, which are about as many.
Task expected_near(int z, const std::function<Task(const atom::Atom&)>& solve) {
  atom::Atom like{z, atom::madelung(z)};
  std::erase_if(like.shells, [](const atom::Shell& shell) { return !shell.closed(); });
  like.z = static_cast<int>(like.electrons());
  Task task = solve(like);
  if (const std::string name = atom::label(like); task.label.starts_with(name))
    task.label.replace(0, name.size(), fmt::format("near_Z{}", z));
  return task;
}

/// With the mark from the start, the record need not be written twice.
Task marked(Task task) {
  if (task.group == "atoms")
    task.run = [run = std::move(task.run)](const Context& context) {
      Record record = run(context);
      record.set(ground_series_mark, true);
      return record;
    };
  return task;
}

void mark_atoms(Record& atoms, const std::vector<scf::ClosedShellAtom>& states) {
  std::set<std::pair<int, std::string>> members;
  for (const auto& [atom, excess] : states) members.emplace(atom.z, atom::to_string(atom.shells));
  for (Record& atom : atoms.groups) {
    const bool fixed_shells = atom.has("configuration") && !atom.has("filling");
    if (fixed_shells && members.contains({atom.integer("Z"), atom.text("configuration")}))
      atom.set(ground_series_mark, true);
    else
      std::erase_if(atom.attributes, [](const Attribute& item) { return item.name == ground_series_mark; });
  }
}

Record ground_table(const std::vector<scf::ClosedShellAtom>& states) {
  std::vector<int> z, subshells, l_max;
  std::vector<double> excesses;
  for (const auto& [atom, excess] : states) {
    z.push_back(atom.z);
    subshells.push_back(static_cast<int>(atom.shells.size()));
    l_max.push_back(std::ranges::max(atom.shells, {}, &atom::Shell::l).l);
    excesses.push_back(excess);
  }
  Record table{.display = Display::table};
  return table.axis("Z", z, "1", "nuclear charge")
      .add("subshells", subshells, {"Z"}, "1", "number of full subshells")
      .add("l_max", l_max, {"Z"}, "1", "highest angular momentum that is occupied")
      .add("excess", excesses, {"Z"}, "hartree", "lda-x energy above that of the best fractional occupations");
}

}  // namespace

std::vector<SearchRange> search_ranges(const GroundSeries& series) {
  const auto [min_z, max_z, per_decade] = series;
  if (per_decade < 1 || per_decade > most_per_decade || !std::has_single_bit(static_cast<unsigned>(per_decade)))
    throw InputError(fmt::format("per_decade must be 1, 2, 4, 8, ... or {}, not {}", most_per_decade, per_decade));
  if (min_z > max_z || max_z < 2)
    throw InputError(fmt::format("the series has no atom from min_z = {} to max_z = {}", min_z, max_z));
  std::vector<SearchRange> ranges;
  bool any_sure = false;
  for (int k = 0; aim_below * std::pow(10, static_cast<double>(k) / per_decade) <= atom::max_z; ++k) {
    const SearchRange range = range_around(k, per_decade);
    const int low = std::max({range.first, range.middle() - scatter(range), 2});
    const int high = std::min(range.last, range.middle() + scatter(range));
    if (low > high || high < min_z || low > max_z || std::ranges::count(ranges, range) > 0) continue;
    ranges.push_back(range);
    any_sure |= min_z <= low && high <= max_z;
  }
  // Limits so close that they may miss all the fixed ranges' atoms get a search of their own.
  return any_sure ? ranges : std::vector<SearchRange>{{std::max(min_z, 2), max_z}};
}

std::vector<Task> ground_series_tasks(const GroundSeries& series, const std::function<Task(const atom::Atom&)>& solve) {
  const auto sequels = [series, solve](const Record& search) -> std::vector<Task> {
    const auto found = found_by(search);
    if (!found || found->atom.z < series.min_z || found->atom.z > series.max_z) return {};
    return {marked(solve(found->atom))};
  };
  std::vector<Task> tasks;
  for (const SearchRange range : search_ranges(series)) {
    const scf::Cost cost = scf::estimate_search_cost(range.middle());
    tasks.push_back({.group = searches_group,
                     .label = fmt::format("Z{}-{}", range.first, range.last),
                     .key = fmt::format("first={} last={}", range.first, range.last),
                     .seconds = cost.seconds,
                     .bytes = cost.bytes,
                     .shareable = range.middle() > heaviest_undivided_search,
                     .piece = true,
                     .run = [range](const Context& context) { return search(range, context); },
                     .uses_libxc = true,
                     .sequels = sequels,
                     .expected = {expected_near(std::max(range.middle(), 2), solve)}});
  }
  return tasks;
}

std::vector<scf::ClosedShellAtom> ground_states(const Results& results) {
  std::map<int, scf::ClosedShellAtom> by_z;
  if (const Record* searches = results.root.find_group(searches_group))
    for (const Record& search : searches->groups)
      if (const auto found = found_by(search)) by_z.emplace(found->atom.z, *found);
  std::vector<scf::ClosedShellAtom> states;
  states.reserve(by_z.size());
  for (auto& [z, state] : by_z) states.push_back(std::move(state));
  return states;
}

void add_ground_series(Results& results) {
  const std::vector<scf::ClosedShellAtom> states = ground_states(results);
  if (results.root.has("atoms")) mark_atoms(results.root.group("atoms"), states);
  if (!states.empty())
    results.root.put("ground_series", ground_table(states));
  else if (results.root.has(searches_group))
    results.root.warn("the series 'ground' has found no closed-subshell ground state; widen min_z and max_z");
}

}  // namespace highz::study
