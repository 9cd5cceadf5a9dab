// From a configuration to channels, and from converged channels to a Solution.
#pragma once

#include "scf/iteration/iteration.hpp"

namespace highz::scf {

/// With occupations and the Slater integrals of the open shells, but no orbitals yet.
Channels empty_channels(const atom::Atom& atom, const Options& options, const Traits& traits);

/// Those of the interaction, with the kinetic and the external energy of the orbitals.
Energies total_energies(const Problem& problem, const Channels& channels, const Contribution& interaction);

Solution make_solution(const Problem& problem, const State& state, const Contribution& interaction);

}  // namespace highz::scf
