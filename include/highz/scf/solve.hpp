// The self-consistent solver.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "highz/atom/atom.hpp"
#include "highz/scf/options.hpp"
#include "highz/scf/wavefunction.hpp"

namespace highz::scf {

struct Energies {
  double kinetic = 0;
  double nuclear = 0;  ///< in the external potential
  double hartree = 0;
  double exchange = 0;
  double correlation = 0;

  double total() const { return kinetic + nuclear + hartree + exchange + correlation; }
};

/// A converged solution. Potentials are given on the nodes of the mesh.
struct Solution : Wavefunction {
  /// The nuclear charge, and the configuration that was used.
  atom::Atom atom;
  Energies energy;
  /// The energy of the highest occupied level.
  double homo = 0;
  int iterations = 0;
  /// The smooth part of the external potential, without −Z/r.
  Array background_potential;
  Array hartree_potential;
  /// Exchange and correlation: one, or spin up and down; none if the orbitals have no local potential.
  std::vector<Array> xc_potential;
  /// The splines of Options::smooth_potential, also where they are the default; 0 if the energy was minimised freely.
  double smooth_potential = 0;
  /// What a reader of the results must know about them; usually empty.
  std::string remark;
};

/// Throws InputError for a case that is not supported, and ConvergenceError if the iteration fails or an electron is
/// not bound: every Solution is converged.
Solution solve(const atom::Atom& atom, const Options& options = {});

/// The checks of solve() that raise InputError, without the work.
void validate(const atom::Atom& atom, const Options& options);

/// Electrons in any central field, such as that of a jellium sphere.
struct CentralField {
  /// The point charge at the centre, which may be 0, and the occupied shells (n − l − 1 counts the nodes).
  atom::Atom atom;
  radial::Mesh mesh;
  /// The rest of the external potential, on the nodes.
  Array background;
  /// A first guess at the potential of the electrons (Hartree, exchange and correlation), on the nodes.
  Array screening;
};

Solution solve(const CentralField& field, const Options& options);

/// The lowest empty level of one l.
struct EmptyLevel {
  int n, l;
  /// 0 if it is not bound.
  double energy;
  /// Whether in either spin it lies below an occupied level of that spin.
  bool below_own_spin = false;
};

/// For every l up to the first that has no electrons, in the solution's local potential; of two spins, the lower.
/// Empty for Hartree–Fock, whose empty levels belong to another ion.
std::vector<EmptyLevel> lowest_empty_levels(const Solution& solution, const Team& team = {});

/// A rough estimate for scheduling, on one core of about 2 GHz.
struct Cost {
  double seconds;
  double bytes;
};

Cost estimate_cost(const atom::Atom& atom, const Options& options);

}  // namespace highz::scf
