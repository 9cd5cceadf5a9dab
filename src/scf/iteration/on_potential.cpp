// The iteration on a local potential: its eigenstates, the potential that they make, and a screened step towards that.
// The steps are mixed by the method of Pulay, Chem. Phys. Lett. 73, 393 (1980).
#include <algorithm>
#include <cmath>
#include <utility>

#include "radial/window.hpp"
#include "scf/distributed/saved_state.hpp"
#include "scf/iteration/iteration.hpp"
#include "scf/occupations/aufbau.hpp"

namespace highz::scf {
namespace {

/// What a change of an occupation by one electron adds to the residual.
constexpr double occupation_weight = 0.1;

/// Above this residual, the predicted levels are too rough to say whether the atom should grow.
constexpr double far_from_self_consistency = 0.5;

/// The distance of a level from its neighbours is about its depth plus this much, in hartree.
constexpr double valence_gap = 0.2;

// How far one step may move a level, as a part of its depth plus a margin in hartree. Sinking is the safer way.
constexpr double rise_part = 0.6, rise_margin = 0.005;
constexpr double sink_part = 1, sink_margin = 0.3;

/// How far each level is from leaving its well. A compact shell of high l may rise far above zero before it does.
Array depths(const Problem& problem, const State& state, Index spin) {
  const Channel& channel = state.channels[spin];
  const Array v = problem.external + state.potential.col(spin).array();
  Array depth(channel.size());
  for (const auto [first, count] : channel.ranges())
    if (count > 0)
      depth.segment(first, count) = radial::escape_energy(problem.mesh(), v, channel.levels[first].l) -
                                    channel.states.energy.segment(first, count);
  return depth.abs();
}

/// The norm of weight ∘ δv is about the size of the change that δv makes in the orbitals, core and valence alike.
Matrix sensitivity(const Problem& problem, const State& state) {
  const radial::Mesh& mesh = problem.mesh();
  const Channels& channels = state.channels;
  Matrix weight(mesh.size(), channels.size());
  for (Index s = 0; s < weight.cols(); ++s) {
    const Channel& channel = channels[s];
    const Array gap = depths(problem, state, s) + valence_gap;
    const Array factors = (channel.occupation > 0).select(gap.square().inverse(), 0.0);
    weight.col(s) = (mesh.weights() * channel.sum_of_squares(factors)).sqrt();
  }
  return weight;
}

/// The unknowns as one vector: potential, correction, occupations.
Vector joined(const Matrix& potential, const Matrix& correction, const Vector& occupations) {
  Vector all(2 * potential.size() + occupations.size());
  all << potential.reshaped(), correction.reshaped(), occupations;
  return all;
}

/// The part of a change of the potential over which the levels can be trusted to move linearly. Above all, a level
/// must not be lifted out of its well: a d or f shell would leave for the far side of the centrifugal barrier.
double trusted_part(const Problem& problem, const State& state, const Matrix& change) {
  double part = 1;
  for (Index s = 0; s < change.cols(); ++s) {
    const Channel& channel = state.channels[s];
    const Array shifts = channel.means(problem.mesh(), change.col(s));
    const Array depth = depths(problem, state, s);
    for (Index a = 0; a < channel.size(); ++a) {
      if (channel.occupation[a] == 0) continue;
      const double allowed = shifts[a] > 0 ? rise_part * depth[a] + rise_margin : sink_part * depth[a] + sink_margin;
      part = std::min(part, allowed / std::abs(shifts[a]));
    }
  }
  return part;
}

/// Moves the state to the best combination of its history, and from there along the screened residual.
void advance(const Problem& problem, State& state, const Dielectric& dielectric, const Trial& latest,
             const Vector& weight) {
  const Index size = state.potential.size();
  const auto as_potential = [&](const Vector& all) -> Matrix {
    return all.head(size).reshaped(state.potential.rows(), state.potential.cols());
  };
  const auto screened = [&](Vector residual) {
    residual.head(size) = dielectric.screened(as_potential(residual)).reshaped();
    return residual;
  };
  const Trial best = pulay_mix(state.history, latest, weight);
  Vector move = best.input - latest.input + screened(best.residual);
  // A history that points against the plain step has found a dip in the residual, not a solution.
  const Vector plain = screened(latest.residual);
  if (weight.cwiseProduct(move).dot(weight.cwiseProduct(plain)) < 0) {
    state.history = {latest};
    move = plain;
  }
  const Vector next = latest.input + trusted_part(problem, state, as_potential(move)) * move;
  state.potential = as_potential(next);
  state.correction.reshaped() = next.segment(size, size);
  if (next.size() > 2 * size) set_occupations(state.channels, next.tail(next.size() - 2 * size));
}

/// The state's potential stays without it, for the iteration on another mesh.
void add_final_constant(Channels& channels, Contribution& interaction) {
  for (Index s = 0; s < interaction.final_constant.size(); ++s) {
    channels[s].states.energy += interaction.final_constant[s];
    interaction.xc_potential.col(s).array() += interaction.final_constant[s];
  }
}

}  // namespace

Contribution iterate_potential(const Problem& problem, State& state) {
  const bool aufbau = problem.options.aufbau;
  std::optional<Dielectric> dielectric;
  for (;;) {
    if (aufbau && add_empty_levels(state.channels)) state.history.clear();
    update_eigenstates(problem, state);
    const bool new_reference = state.reference.empty() || state.reference_residual > problem.renew_response_above;
    if (new_reference) {
      state.reference = state.channels;
      state.reference_potential = state.potential;
      dielectric.reset();
    }
    if (!dielectric) {
      dielectric = reference_dielectric(problem, state);
      problem.model.use(dielectric->responses());
      free_reference_orbitals(state);
    }

    Contribution interaction = problem.model(
        {problem.coulomb, state.channels, state.potential.colwise() + problem.external.matrix(), state.correction});
    Matrix difference = (interaction.xc_potential - state.potential).colwise() + interaction.hartree_potential.matrix();
    const Vector occupation = aufbau ? occupations(state.channels) : Vector();
    const bool far = state.stage == Stage::survey && state.best_residual > far_from_self_consistency;
    const Vector filled = aufbau ? refill(problem.coulomb, *dielectric, state.channels, problem.electrons,
                                          far ? Filling::within_atom : Filling::anywhere, difference)
                                 : Vector();

    const Matrix sensitive = sensitivity(problem, state);
    const Vector weight = joined(sensitive, sensitive, Vector::Constant(filled.size(), occupation_weight));
    const Trial trial{joined(state.potential, state.correction, occupation),
                      joined(difference, interaction.correction_step, filled - occupation)};
    const double residual = weight.cwiseProduct(trial.residual).norm();
    if (new_reference || residual > problem.renew_response_above) state.reference_residual = residual;
    if (converged(problem, state, residual)) {
      if (aufbau) set_occupations(state.channels, filled);
      add_final_constant(state.channels, interaction);
      return interaction;
    }
    advance(problem, state, *dielectric, trial, weight);
    report(problem, state, residual);
  }
}

}  // namespace highz::scf
