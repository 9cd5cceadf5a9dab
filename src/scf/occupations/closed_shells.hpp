// Neutral atoms whose subshells are all full or empty, and which are ground states of exchange-only LDA.
#pragma once

#include <optional>

#include "highz/scf/solve.hpp"

namespace highz::scf {

/// A closed-subshell atom counts as the ground state if it lies at most this far above it, in hartree per electron.
inline constexpr double ground_state_tolerance = 1e-4;

struct ClosedShellAtom {
  atom::Atom atom;
  /// How far its energy lies above that of the best fractional occupations, in hartree.
  double excess = 0;
};

/// One such atom with first ≤ Z ≤ last, near the middle of that range, or none if the range has none. The same range
/// always gives the same atom. Of `options`, only the team and the callback are used.
std::optional<ClosedShellAtom> closed_shell_ground_state(int first, int last, const Options& options = {});

/// Of one such search, for scheduling.
Cost estimate_search_cost(int z);

}  // namespace highz::scf
