// What it takes to remove one electron: I = E(N − 1) − E(N), with both self-consistent.
#pragma once

#include "highz/scf/solve.hpp"

namespace highz::scf {

struct Ionization {
  /// With the occupations that were used. It has no shells if the atom had one electron.
  atom::Atom ion;
  Spin spin = Spin::restricted;
  /// In hartree.
  double energy = 0;
  /// The centroid ∫ r (ρ_N − ρ_{N−1}) d³r of the density that is lost, in bohr.
  double mean_radius = 0;
};

/// Throws InputError unless there is a whole electron to remove.
void validate_ionization(const atom::Atom& atom);

/// `solution` is that of solve(atom, options). If the atom is in its ground configuration, so is the ion; otherwise the
/// highest level loses the electron. This is a collective call, in which only the first member needs the orbitals and
/// gets the numbers. Throws ConvergenceError.
Ionization ionize(const atom::Atom& atom, const Solution& solution, const Options& options);

/// E(to) − E(from) for two solutions on one mesh and nucleus, without the round-off of their total energies.
double energy_difference(const Solution& from, const Solution& to);

}  // namespace highz::scf
