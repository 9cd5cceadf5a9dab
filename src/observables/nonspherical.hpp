// An atom whose open shell has whole electrons in its orbitals, and is not averaged over angles.
#pragma once

#include <vector>

#include "highz/scf/wavefunction.hpp"

namespace highz::observables {

/// The electrons of each spin in the orbitals with |m| = 0 … l.
struct ShellFilling {
  std::vector<int> up, down;
};

/// Every filling of a shell that has at least as many electrons of spin up as of spin down.
std::vector<ShellFilling> shell_fillings(int l, int electrons);

/// The density of a spin-restricted wave function with this filling of `orbitals[shell]`, and the radial functions as
/// they are. It is symmetric about an axis, and is given on `radii` times `angles` polar angles in one hemisphere.
density::Profile nonspherical_profile(const scf::Wavefunction& wavefunction, std::size_t shell,
                                      const ShellFilling& filling, const radial::Panels& radii, int angles);

}  // namespace highz::observables
