#include "iteration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "highz/core/error.hpp"

namespace highz::scf {

void update_eigenstates(const System& system, State& state) {
  for (Index s = 0; s < state.potential.cols(); ++s)
    find_eigenstates(system.mesh(), system.external + state.potential.col(s).array(), state.channels[s]);
}

Screening anchored_screening(const System& system, State& state) {
  // The OEP is expanded in the splines; the other methods need them only for the long waves.
  const bool oep = system.options.method == Method::oep && state.stage == Stage::exact;
  const int splines_per_element = oep ? 6 : 2;
  std::vector<Response> responses;
  for (Index s = 0; s < state.anchor_potential.cols(); ++s) {
    const Array v = system.external + state.anchor_potential.col(s).array();
    Channel& anchor = state.anchor[s];
    if (!anchor.has_orbitals()) find_eigenstates(system.mesh(), v, anchor);
    responses.push_back(response(system.mesh(), system.z, v, anchor, splines_per_element));
  }
  return {system.coulomb, std::move(responses)};
}

bool converged(const System& system, State& state, double residual) {
  ++state.iteration;
  state.idle_steps = residual < 0.8 * state.best_residual ? 0 : state.idle_steps + 1;
  if (state.idle_steps == 0) state.best_residual = residual;
  if (highest_level(state.channels) >= 0) ++state.unbound_steps;
  constexpr double loose = 3e-3;
  // The residual is a sum over shells, and its round-off grows with Z.
  const double tight = 2e-10 * std::max(1.0, std::sqrt(system.z) / 5);
  if (residual < (state.stage == Stage::survey ? loose : tight)) return true;
  if (state.idle_steps >= 4 && residual < 30 * tight) return true;

  const char* failure = !std::isfinite(residual)                           ? "diverged"
                        : state.idle_steps >= 60                           ? "stalled"
                        : state.iteration >= system.options.max_iterations ? "did not converge"
                                                                           : nullptr;
  if (failure == nullptr) return false;
  // An electron that the atom cannot hold goes back and forth between it and the far end of the mesh.
  const bool anion = system.electrons > system.z && system.z > 0;
  if (anion && state.unbound_steps >= 5)
    throw ConvergenceError("the outermost electron is not bound with this method: its level keeps rising above zero");
  throw ConvergenceError(fmt::format("the iteration {}: the residual is {:.1e} after {} steps{}", failure, residual,
                                     state.iteration,
                                     anion ? "; this method may not bind the outermost electron" : ""));
}

void report(const System& system, const State& state, double residual) {
  const Options& options = system.options;
  const auto tell = [&](const State& saved) {
    if (options.on_iteration)
      options.on_iteration({state.iteration, residual, [&] { return pack(saved, system.problem); }});
  };
  options.team.size == 1 ? tell(state) : tell(common_part(state, on_orbitals(options, state)));
}

void require_bound(const Channels& channels, double ceiling) {
  for (const Channel& channel : channels) {
    if (!(channel.occupation > 0).any() || channel.states.energy[channel.homo()] < ceiling) continue;
    const auto [n, l] = channel.levels[channel.homo()];
    throw ConvergenceError(fmt::format("the {} level is not bound with this method: its energy is not below {:.1g} Ha",
                                       atom::shell_name(n, l), ceiling));
  }
}

}  // namespace highz::scf
