// The iteration on the orbitals themselves, for a model with a non-local term. The steps of orbital_steps.hpp are mixed
// by the method of Pulay, Chem. Phys. Lett. 73, 393 (1980).
#include <algorithm>
#include <cmath>
#include <utility>

#include "scf/iteration/descent.hpp"
#include "scf/iteration/orbital_steps.hpp"

namespace highz::scf {
namespace {

/// With a rough model, mixing gives up after this many idle steps.
constexpr int patience_when_rough = 6;

/// A step treats each eigenstate of the reference as its orbital, so both need the same sign.
void align(const radial::Mesh& mesh, const Channel& channel, Channel& reference) {
  reference.states.p *= overlaps(mesh, channel.states.p, reference.states.p).sign().matrix().asDiagonal();
}

}  // namespace

Contribution iterate_orbitals(const Problem& problem, State& state) {
  const radial::Mesh& mesh = problem.mesh();
  if (state.reference.empty()) {
    update_eigenstates(problem, state);
    state.reference = state.channels;
    state.reference_potential = state.potential;
  }
  const bool reference_is_lost = !state.reference[0].has_orbitals();
  const Dielectric dielectric = reference_dielectric(problem, state);
  for (std::size_t s = 0; reference_is_lost && s < state.reference.size(); ++s)
    align(mesh, state.channels[s], state.reference[s]);
  const bool rough = problem.model.traits().rough;
  // With a hole the solution is a saddle point of the energy.
  const bool may_descend =
      rough && std::ranges::none_of(state.channels, [](const Channel& c) { return c.hole().has_value(); });
  for (;;) {
    const bool stuck = rough && state.idle_steps >= patience_when_rough;
    state.earlier.descends |= stuck && may_descend;
    if (state.earlier.descends) return descend(problem, state, dielectric);

    Contribution interaction = problem.model({problem.coulomb, state.channels});
    const std::vector<Matrix> fock = fock_actions(problem, state.channels, interaction);
    Trial trial{orbitals_of(state.channels), in_one_vector(newton_steps(problem, state, dielectric, fock))};
    const Vector weight = mesh.weights().sqrt().eval().replicate(trial.input.size() / mesh.size(), 1);
    const double residual = std::sqrt(state.channels[0].total(weight.cwiseProduct(trial.residual).squaredNorm()));
    // A mesh that is too coarse may keep the iteration from settling.
    const bool on_trial = rough && !state.mesh_fits;
    if (on_trial && (stuck || can_judge_mesh(state, residual))) return interaction;
    if (converged(problem, state, residual) && !on_trial) {
      for (std::size_t s = 0; s < fock.size(); ++s) make_canonical(mesh, state.channels[s], fock[s]);
      return interaction;
    }
    const Trial best = pulay_mix(state.history, std::move(trial), weight, problem.options.team);
    set_orbitals(mesh, state.channels, best.input + best.residual);
    report(problem, state, residual);
  }
}

}  // namespace highz::scf
