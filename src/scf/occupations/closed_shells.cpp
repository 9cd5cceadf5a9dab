// The ground state at some Z has a few subshells that are partly filled. Rounding them to full or empty gives another
// number of electrons, and the neutral atom with that many is often a ground state. If not, it is rounded in its turn.
#include "scf/occupations/closed_shells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <map>
#include <utility>

#include "highz/core/error.hpp"
#include "scf/stages.hpp"

namespace highz::scf {
namespace {

/// No subshell gains or loses electrons faster than this, for each unit of Z.
constexpr double fastest_filling = 4;

atom::Atom rounded(const atom::Atom& atom) {
  atom::Atom closed{.z = 0};
  for (atom::Shell shell : atom.shells) {
    if (2 * shell.occupation < shell.capacity()) continue;
    shell.occupation = shell.capacity();
    closed.z += shell.capacity();
    closed.shells.push_back(shell);
  }
  return closed;
}

/// The most electrons by which the two differ in one subshell.
double largest_difference(const atom::Atom& a, const atom::Atom& b) {
  std::map<std::pair<int, int>, double> differences;
  for (const atom::Shell& shell : a.shells) differences[{shell.n, shell.l}] += shell.occupation;
  for (const atom::Shell& shell : b.shells) differences[{shell.n, shell.l}] -= shell.occupation;
  double largest = 0;
  for (const auto& [level, difference] : differences) largest = std::max(largest, std::abs(difference));
  return largest;
}

/// Moving q electrons out of their level costs about ½Uq². More than these exceed the tolerance even in the most
/// diffuse shell, whose U is above 0.02 hartree.
double cheap_electrons(int z) { return std::sqrt(2 * ground_state_tolerance * z / 0.02); }

class ClosedShellSearch {
 public:
  ClosedShellSearch(int first, int last, const Options& options)
      : first_(first),
        last_(last),
        options_(unsaved(
            {.method = Method::lda_x, .on_iteration = options.on_iteration, .team = options.team, .divided = true})) {}

  std::optional<ClosedShellAtom> run() {
    // The middle of the range, then those of its halves, and so on. Closed subshells hold pairs, so Z is even.
    std::deque<std::pair<int, int>> pairs{{(first_ + 1) / 2, last_ / 2}};
    for (; !pairs.empty(); pairs.pop_front()) {
      const auto [low, high] = pairs.front();
      if (low > high) continue;
      const int middle = (low + high) / 2;
      if (std::optional<ClosedShellAtom> found = follow(2 * middle)) return found;
      pairs.insert(pairs.end(), {{low, middle - 1}, {middle + 1, high}});
    }
    if (failure_) throw ConvergenceError(*failure_);
    return std::nullopt;
  }

 private:
  bool is_worth_trying(int z) const {
    return z >= first_ && z <= last_ &&
           std::ranges::none_of(tried_, [z](const auto& other) { return std::abs(z - other.first) <= other.second; });
  }

  /// Rounds again and again from the ground state at z.
  std::optional<ClosedShellAtom> follow(int z) {
    atom::Atom closed{.z = 0};
    while (is_worth_trying(z)) {
      tried_[z] = 0;
      const std::optional<Solution> ground = ground_state(z);
      if (!ground) break;
      if (ground->atom.closed()) return ClosedShellAtom{rounded(ground->atom), 0};
      atom::Atom next = rounded(ground->atom);
      if (next.z == z) closed = next;
      if (closed.z == z && largest_difference(closed, ground->atom) < cheap_electrons(z)) {
        const double excess = energy(closed) - ground->energy.total();
        if (excess <= ground_state_tolerance * z) return ClosedShellAtom{closed, std::max(excess, 0.0)};
      }
      tried_[z] = largest_difference(next, ground->atom) / fastest_filling;
      closed = std::move(next);
      z = closed.z;
    }
    return std::nullopt;
  }

  std::optional<Solution> ground_state(int z) {
    Options aufbau = options_;
    aufbau.aufbau = true;
    try {
      return solve(atom::ground_state(z), aufbau);
    } catch (const ConvergenceError& error) {
      failure_ = fmt::format("the ground state of Z = {} was not found: {}", z, error.what());
      return std::nullopt;
    }
  }

  /// Rounding may lift a level above zero, and such an atom is no ground state.
  double energy(const atom::Atom& closed) const {
    try {
      return solve(closed, options_).energy.total();
    } catch (const ConvergenceError&) {
      return std::numeric_limits<double>::infinity();
    }
  }

  int first_, last_;
  Options options_;
  /// For each Z that was solved, the distance within which its open subshells cannot close.
  std::map<int, double> tried_;
  /// A range with a Z that could not be solved is not known to be empty.
  std::optional<std::string> failure_;
};

}  // namespace

std::optional<ClosedShellAtom> closed_shell_ground_state(int first, int last, const Options& options) {
  return ClosedShellSearch(std::max(first, 1), std::min(last, atom::max_z), options).run();
}

Cost estimate_search_cost(int z) {
  constexpr double typical_trials = 6;
  const Cost trial = estimate_cost(atom::ground_state(z), {.method = Method::lda_x, .aufbau = true});
  return {typical_trials * trial.seconds, trial.bytes};
}

}  // namespace highz::scf
