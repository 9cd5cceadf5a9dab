// The state of a divided iteration, in a form from which any number of processes can go on.
#pragma once

#include <optional>

#include "scf/iteration/state.hpp"

namespace highz::scf {

/// What all members of a team have alike; nothing for a process alone, which saves its whole state. Eigenstates are
/// left out, since they follow from their potential. An iteration `on_orbitals` keeps those, but not their history.
std::optional<State> common_part(const State& state, bool on_orbitals);

/// One member's part of a saved state.
State own_part(State saved, const Division& division, bool on_orbitals);

/// Once their response is known, only a saved state has use for the reference orbitals, and that of a team goes
/// without.
void free_reference_orbitals(State& state);

}  // namespace highz::scf
