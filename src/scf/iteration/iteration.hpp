// The self-consistent iteration. It knows a model's terms only by what they contribute.
#pragma once

#include "scf/iteration/dielectric.hpp"
#include "scf/iteration/state.hpp"
#include "scf/model.hpp"

namespace highz::scf {

/// What stays fixed while the iteration runs on one mesh.
struct Problem {
  const Options& options;
  Model model;
  /// Tells the saved states of this calculation from those of others.
  double fingerprint;
  double z;
  double electrons;
  radial::Multipoles coulomb;
  /// The external potential without the nucleus, and with it.
  Array background, external;
  /// The response is computed afresh at every step until the residual is below this.
  double renew_response_above;

  const radial::Mesh& mesh() const { return coulomb.mesh(); }
};

/// Makes the state self-consistent, and returns the interaction of its orbitals. Throws ConvergenceError.
Contribution iterate(const Problem& problem, State& state);

/// For a model with a local potential, which is then the unknown.
Contribution iterate_potential(const Problem& problem, State& state);

/// For a non-local model. The unknowns are the orbitals, which start as eigenstates of the state's local potential.
/// With a rough model it stops early, unless the mesh is known to fit.
Contribution iterate_orbitals(const Problem& problem, State& state);

/// For a model with Traits::smooth_potential. The unknowns are the coefficients of its splines.
Contribution iterate_splines(const Problem& problem, State& state);

// What they share.

/// Makes the channels' orbitals the eigenstates of the state's potential.
void update_eigenstates(const Problem& problem, State& state);

/// From the response of the state's reference orbitals, which are found again if a saved state came without them.
Dielectric reference_dielectric(const Problem& problem, State& state);

/// Counts a step. True if the stage has converged; throws ConvergenceError if it has stalled or diverged.
bool converged(const Problem& problem, State& state, double residual);

/// Whether the orbitals are good enough to show where the mesh is too coarse.
bool can_judge_mesh(const State& state, double residual);

/// Calls Options::on_iteration without a state, from a minimisation that starts again after an interruption.
void report_progress(const Problem& problem, const State& state, double residual);

/// Calls Options::on_iteration with a state from which the next step can start.
void report(const Problem& problem, const State& state, double residual);

}  // namespace highz::scf
