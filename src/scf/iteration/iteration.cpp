#include "scf/iteration/iteration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "highz/core/error.hpp"
#include "scf/distributed/saved_state.hpp"

namespace highz::scf {
namespace {

/// The preconditioner needs only the long waves of the response.
constexpr int preconditioner_splines = 2;

/// The survey only has to place the levels well enough to choose a mesh.
constexpr double survey_tolerance = 3e-3;
/// The residual is a sum over shells, and its round-off grows with Z.
double residual_tolerance(double z) { return 2e-10 * std::max(1.0, std::sqrt(z) / 5); }

/// A step is idle unless it brings the residual below this part of the best so far.
constexpr double progress = 0.8;
/// After a few idle steps within this multiple of the tolerance, what is left of the residual is round-off.
constexpr int steps_at_round_off = 4;
constexpr double round_off_margin = 30;
/// Difficult anions have recovered after some forty idle steps.
constexpr int steps_until_stalled = 60;
/// The first steps may lift a bound level above zero, but not this many.
constexpr int steps_until_unbound = 5;

[[noreturn]] void give_up(const Problem& problem, const State& state, std::string_view how, double residual) {
  // An electron that the atom cannot hold goes back and forth between it and the far end of the mesh.
  const bool anion = problem.electrons > problem.z && problem.z > 0;
  if (anion && state.unbound_steps >= steps_until_unbound)
    throw ConvergenceError("the outermost electron is not bound with this method: its level keeps rising above zero");
  throw ConvergenceError(fmt::format("the iteration {}: the residual is {:.1e} after {} steps{}", how, residual,
                                     state.iteration,
                                     anion ? "; this method may not bind the outermost electron" : ""));
}

}  // namespace

Contribution iterate(const Problem& problem, State& state) {
  const Traits traits = problem.model.traits();
  const auto way = traits.nonlocal               ? iterate_orbitals
                   : traits.smooth_potential > 0 ? iterate_splines
                                                 : iterate_potential;
  Contribution interaction = way(problem, state);
  state.reference.clear();
  state.history.clear();
  return interaction;
}

void update_eigenstates(const Problem& problem, State& state) {
  for (Index s = 0; s < state.potential.cols(); ++s)
    find_eigenstates(problem.mesh(), problem.external + state.potential.col(s).array(), state.channels[s]);
}

Dielectric reference_dielectric(const Problem& problem, State& state) {
  const int splines = std::max(preconditioner_splines, problem.model.traits().splines_per_element);
  std::vector<Response> responses;
  for (Index s = 0; s < state.reference_potential.cols(); ++s) {
    const Array v = problem.external + state.reference_potential.col(s).array();
    Channel& reference = state.reference[s];
    if (!reference.has_orbitals()) find_eigenstates(problem.mesh(), v, reference);
    responses.push_back(response(problem.mesh(), problem.z, v, reference, splines));
  }
  return {problem.coulomb, std::move(responses)};
}

bool converged(const Problem& problem, State& state, double residual) {
  ++state.iteration;
  state.idle_steps = residual < progress * state.best_residual ? 0 : state.idle_steps + 1;
  if (state.idle_steps == 0) state.best_residual = residual;
  if (highest_level(state.channels) >= 0) ++state.unbound_steps;
  const double tolerance = residual_tolerance(problem.z);
  if (residual < (state.stage == Stage::survey ? survey_tolerance : tolerance)) return true;
  if (state.idle_steps >= steps_at_round_off && residual < round_off_margin * tolerance) return true;

  if (!std::isfinite(residual)) give_up(problem, state, "diverged", residual);
  if (state.idle_steps >= steps_until_stalled) give_up(problem, state, "stalled", residual);
  if (state.iteration - state.earlier.steps >= problem.options.max_iterations)
    give_up(problem, state, "did not converge", residual);
  return false;
}

bool can_judge_mesh(const State& state, double residual) {
  // Narrow features matter to the energy sooner than to the residual, so each mesh gets some steps in any case.
  constexpr double small_residual = 3e-7;
  constexpr int least_steps = 3;
  return residual < small_residual && state.iteration - state.earlier.steps >= least_steps;
}

void report_progress(const Problem& problem, const State& state, double residual) {
  if (problem.options.on_iteration)
    problem.options.on_iteration({state.iteration, residual, [] { return std::vector<double>(); }});
}

void report(const Problem& problem, const State& state, double residual) {
  // This is a collective call, so it is made whether or not this process has a callback.
  const std::optional<State> common = common_part(state, problem.model.traits().nonlocal);
  if (!problem.options.on_iteration) return;
  problem.options.on_iteration(
      {state.iteration, residual, [&] { return pack(common ? *common : state, problem.fingerprint); }});
}

}  // namespace highz::scf
