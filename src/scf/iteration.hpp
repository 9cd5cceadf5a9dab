// What the iteration on potentials and the iteration on orbitals share.
#pragma once

#include <optional>

#include "highz/functionals/kohn_sham.hpp"
#include "highz/scf/solve.hpp"
#include "screening.hpp"
#include "state.hpp"

namespace highz::scf {

/// What stays fixed during one stage.
struct System {
  const Options& options;
  /// The fingerprint of saved states.
  double problem;
  double z;
  double electrons;
  /// For LDA and GGA.
  std::optional<functionals::KohnShamFunctional> functional;
  radial::Multipoles coulomb;
  /// The external potential without the nucleus, and with it.
  Array background, external;

  const radial::Mesh& mesh() const { return coulomb.mesh(); }
};

/// The interaction of the electrons in the last orbitals.
struct Interaction {
  Array hartree;
  /// The local potential of exchange and correlation, a column per channel; empty for Hartree–Fock.
  Matrix xc;
  double exchange = 0;
  double correlation = 0;
};

/// Whether the unknowns are the orbitals themselves, and not a potential.
inline bool on_orbitals(const Options& options, const State& state) {
  return options.method == Method::hf && state.stage == Stage::exact;
}

/// Makes the channels' orbitals the eigenstates of the state's potential.
void update_eigenstates(const System& system, State& state);

/// From the response of the state's anchor, whose orbitals are found again if a saved state came without them.
Screening anchored_screening(const System& system, State& state);

/// Counts a step. True if the stage has converged; throws ConvergenceError if it has stalled or diverged.
bool converged(const System& system, State& state, double residual);

/// Calls Options::on_iteration with a state from which the next step can start.
void report(const System& system, const State& state, double residual);

/// Throws ConvergenceError if an occupied level is not below the ceiling.
void require_bound(const Channels& channels, double ceiling = 0);

/// Makes the local potential self-consistent: every method but Hartree–Fock.
Interaction iterate_potential(const System& system, State& state);

/// Makes the Hartree–Fock energy stationary, from the eigenstates of a local potential close to it.
Interaction iterate_orbitals(const System& system, State& state);

}  // namespace highz::scf
