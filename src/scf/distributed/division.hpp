// Which member of a team holds which orbitals.
#pragma once

#include <vector>

#include "highz/scf/wavefunction.hpp"

namespace highz::scf {

/// Each member holds a stretch of the levels, in the order of l and then n, and the same for both spins. Levels that
/// join later have their place too. The default is one process that holds all.
struct Division {
  Team team;
  /// The level at which each member but the first begins.
  std::vector<radial::QuantumNumbers> starts;

  int holder(radial::QuantumNumbers level) const;
  bool holds(const Orbital& orbital) const { return holder({orbital.n, orbital.l}) == team.rank; }
};

enum class Cut { anywhere, between_l };

/// Gives every member about as many of the orbitals' levels.
Division divide(const std::vector<Orbital>& orbitals, const Team& team, Cut cut = Cut::anywhere);

/// Wavefunction::division. Throws std::invalid_argument if that is for a team of another size.
Division division_of(const Wavefunction& wavefunction, const Team& team);

/// Copies every radial function of a divided wave function to the first `receivers` members, where it is then whole.
void gather(Wavefunction& wavefunction, const Team& team, int receivers);

}  // namespace highz::scf
