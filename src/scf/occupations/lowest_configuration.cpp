#include "scf/occupations/lowest_configuration.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "highz/core/error.hpp"
#include "scf/methods.hpp"
#include "scf/stages.hpp"

namespace highz::scf {
namespace {

using Level = std::pair<int, int>;  // n, l
using Occupations = std::map<Level, double>;

double capacity(Level level) { return 2 * (2 * level.second + 1); }

Occupations occupations_of(const atom::Atom& atom) {
  Occupations occupations;
  for (const atom::Shell& shell : atom.shells) occupations[{shell.n, shell.l}] = shell.occupation;
  return occupations;
}

atom::Atom with(int z, const Occupations& occupations) {
  atom::Atom atom{z, {}};
  for (const auto& [level, occupation] : occupations)
    if (occupation > 0) atom.shells.push_back({level.first, level.second, occupation});
  return atom;
}

atom::Atom in_order_of_n(const atom::Atom& atom) {
  Occupations occupations;
  double left = atom.electrons();
  for (int n = 1; left > 0; ++n)
    for (int l = 0; l < n && left > 0; ++l) left -= occupations[{n, l}] = std::min(left, capacity({n, l}));
  return with(atom.z, occupations);
}

/// Whole occupations with the same sum: the largest remainders are rounded up.
Occupations rounded(Occupations occupations, double electrons) {
  std::vector<std::pair<double, Level>> remainders;
  for (auto& [level, occupation] : occupations) {
    remainders.emplace_back(std::floor(occupation) - occupation, level);
    occupation = std::floor(occupation);
    electrons -= occupation;
  }
  std::ranges::sort(remainders);
  for (const auto& [remainder, level] : remainders) {
    const double added = std::clamp(electrons, 0.0, 1.0);
    occupations[level] += added;
    electrons -= added;
  }
  return occupations;
}

/// The levels that take part: those that the LDA fills in part, its highest full ones and its lowest empty ones.
std::set<Level> frontier(const Solution& lda) {
  constexpr std::size_t each_side = 2;
  std::set<Level> levels;
  std::vector<std::pair<double, Level>> full;
  for (const Orbital& orbital : lda.orbitals) {
    const Level level{orbital.n, orbital.l};
    if (orbital.occupation() < capacity(level)) levels.insert(level);
    if (orbital.occupation() == capacity(level)) full.emplace_back(-orbital.energy, level);
  }
  std::vector<std::pair<double, Level>> empty;
  for (const EmptyLevel& level : lowest_empty_levels(lda))
    if (level.energy < 0) empty.emplace_back(level.energy, Level{level.n, level.l});
  for (auto* side : {&full, &empty}) {
    std::ranges::sort(*side);
    for (std::size_t i = 0; i < std::min(each_side, side->size()); ++i) levels.insert((*side)[i].second);
  }
  return levels;
}

/// Keeps the lowest of the configurations that it is shown.
class Search {
 public:
  Search(int z, Options options) : z_(z), options_(std::move(options)) {}

  /// True if this one is the lowest so far. One with an unbound electron is no candidate.
  bool improved_by(const Occupations& occupations) {
    const atom::Atom atom = with(z_, occupations);
    if (!tried_.insert(atom::to_string(atom.shells)).second) return false;
    try {
      Solution solution = solve_in_stages(atom, options_);
      if (best_ && solution.energy.total() >= best_->energy.total()) return false;
      best_ = std::move(solution);
      return true;
    } catch (const ConvergenceError& error) {
      failure_ = error.what();
      return false;
    }
  }

  /// Moves electrons from one shell to another for as long as that helps.
  bool improved_by_moving(Level from, Level to) {
    for (bool improved = false;; improved = true) {
      // Hund's rules favour half-filled shells, so one electron may be a barrier to two.
      bool moved = false;
      for (const double most : {1.0, 2.0}) {
        Occupations next = occupations_of(best().atom);
        const double amount = std::min({most, next[from], capacity(to) - next[to]});
        next[from] -= amount;
        next[to] += amount;
        moved = moved || improved_by(next);
      }
      if (!moved) return improved;
    }
  }

  const Solution& best() const {
    if (!best_) throw ConvergenceError(failure_);
    return *best_;
  }

 private:
  int z_;
  Options options_;
  std::set<std::string> tried_;
  std::optional<Solution> best_;
  std::string failure_;
};

/// LDA binds few anions; their levels lie in the order of the neutral atom with as many electrons.
Solution lda_filling(atom::Atom atom, const Options& fixed) {
  atom.z = std::max(atom.z, static_cast<int>(std::ceil(atom.electrons())));
  return solve(
      atom,
      {.method = Method::lda, .aufbau = true, .on_iteration = fixed.on_iteration, .team = fixed.team, .divided = true});
}

}  // namespace

Solution lowest_configuration(const atom::Atom& atom, const Options& options) {
  Options fixed = options;
  fixed.aufbau = false;
  if (model_of(options).terms().empty()) return solve(in_order_of_n(atom), fixed);
  // The search starts again after an interruption.
  fixed = unsaved(fixed);

  const Solution lda = lda_filling(atom, fixed);
  Search search(atom.z, fixed);
  search.improved_by(occupations_of(atom));
  search.improved_by(rounded(occupations_of(lda.atom), atom.electrons()));
  const std::set<Level> levels = frontier(lda);
  for (bool improved = true; improved;) {
    improved = false;
    for (const Level& from : levels)
      for (const Level& to : levels) improved = (from != to && search.improved_by_moving(from, to)) || improved;
  }
  return search.best();
}

}  // namespace highz::scf
