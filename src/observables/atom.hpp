// The observables of a solved atom.
#pragma once

#include <optional>
#include <vector>

#include "description.hpp"

namespace highz::observables {

/// What an observable may use.
struct SolvedAtom {
  scf::Solution solution;
  density::Profile profile;
  /// Missing if the 1s shell is empty.
  std::optional<density::Nucleus> nucleus;
  std::vector<scf::EmptyLevel> empty_levels;
  /// What the user has asked for.
  Analysis analysis;
};

bool has_1s(const atom::Atom& atom);

/// A collective call on a solution that is divided among the team. Only the first member gets all the orbitals.
SolvedAtom solved_atom(scf::Solution solution, const Analysis& analysis, const Team& team);

/// Adds every observable.
void describe(const SolvedAtom& atom, Description& description);

}  // namespace highz::observables
