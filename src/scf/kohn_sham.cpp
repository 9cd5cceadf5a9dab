// The iteration on a local potential: its eigenstates, their potential, and a screened step towards it.
#include <algorithm>
#include <cmath>
#include <utility>

#include "aufbau.hpp"
#include "fock.hpp"
#include "iteration.hpp"
#include "kli.hpp"
#include "oep.hpp"
#include "semilocal.hpp"

namespace highz::scf {
namespace {

/// Above this residual the orbitals still change so much that their response is computed afresh at each step.
constexpr double settled = 0.1;
/// What a change of an occupation by one electron adds to the residual.
constexpr double occupation_weight = 0.1;

/// `correction_step` receives the OEP's, if there is a solver in `oep` for each channel.
Interaction interaction(const System& system, const State& state, const std::vector<OepSolver>& oep,
                        Matrix& correction_step) {
  const radial::Mesh& mesh = system.mesh();
  Interaction result{Array::Zero(mesh.size()), Matrix::Zero(mesh.size(), state.potential.cols())};
  if (system.options.method == Method::bare) return result;
  result.hartree = system.coulomb.potential(0, total_density(state.channels));
  // KLI is only the start for Hartree–Fock, and barely holds the d shells of anions: take some charge away.
  if (system.options.method == Method::hf) result.hartree *= 1 - 0.4 * std::max(0.0, 1 - system.z / system.electrons);
  if (system.functional) {
    Semilocal xc = semilocal(mesh, *system.functional, state.channels);
    return {std::move(result.hartree), std::move(xc.potential), xc.exchange, xc.correlation};
  }
  for (Index s = 0; s < result.xc.cols(); ++s) {
    const Channel& channel = state.channels[s];
    const Matrix action = exchange_action(system.coulomb, channel);
    result.exchange += exchange_energy(mesh, channel, action);
    const Array kli = kli_potential(mesh, channel, action);
    if (!oep.empty()) {
      const Array v = system.external + state.potential.col(s).array();
      correction_step.col(s) = oep[s].step(mesh, v, channel, action, kli, state.correction.col(s));
    }
    result.xc.col(s) = kli.matrix() + state.correction.col(s) + correction_step.col(s);
  }
  return result;
}

/// The norm of weight ∘ δv is about the size of the change that δv makes in the orbitals, core and valence alike.
Matrix sensitivity(const radial::Mesh& mesh, const Channels& channels) {
  Matrix weight(mesh.size(), channels.size());
  for (Index s = 0; s < weight.cols(); ++s) {
    const Channel& channel = channels[s];
    const Array gap = channel.states.energy.abs() + 0.2;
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
double trusted_part(const radial::Mesh& mesh, const Channels& channels, const Matrix& change) {
  double part = 1;
  for (Index s = 0; s < change.cols(); ++s) {
    const Channel& channel = channels[s];
    const Array shifts = channel.means(mesh, change.col(s));
    for (Index a = 0; a < channel.size(); ++a) {
      if (channel.occupation[a] == 0) continue;
      const double depth = std::abs(channel.states.energy[a]);
      const double allowed = shifts[a] > 0 ? 0.6 * depth + 0.005 : depth + 0.3;
      part = std::min(part, allowed / std::abs(shifts[a]));
    }
  }
  return part;
}

/// Moves the state to the best combination of its history, and from there along the screened residual.
void advance(const radial::Mesh& mesh, State& state, const Screening& screening, const Trial& latest,
             const Vector& weight) {
  const Index size = state.potential.size();
  const auto as_potential = [&](const Vector& all) -> Matrix {
    return all.head(size).reshaped(state.potential.rows(), state.potential.cols());
  };
  const auto screened = [&](Vector residual) {
    residual.head(size) = screening.screened(as_potential(residual)).reshaped();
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
  const Vector next = latest.input + trusted_part(mesh, state.channels, as_potential(move)) * move;
  state.potential = as_potential(next);
  state.correction.reshaped() = next.segment(size, size);
  if (next.size() > 2 * size) set_occupations(state.channels, next.tail(next.size() - 2 * size));
}

}  // namespace

Interaction iterate_potential(const System& system, State& state) {
  const radial::Mesh& mesh = system.mesh();
  const Options& options = system.options;
  const bool oep = options.method == Method::oep && state.stage == Stage::exact;
  std::optional<Screening> screening;
  std::vector<OepSolver> oep_solvers;
  if (!state.anchor.empty()) screening = anchored_screening(system, state);
  for (;;) {
    if (options.aufbau && add_empty_levels(state.channels)) state.history.clear();
    update_eigenstates(system, state);
    // The OEP keeps its splines, and with them their response.
    const bool anchoring = !screening || (!oep && state.anchor_residual > settled);
    if (anchoring) {
      state.anchor = state.channels;
      state.anchor_potential = state.potential;
      screening.reset();
      screening = anchored_screening(system, state);
    }
    while (oep && oep_solvers.size() < state.channels.size())
      oep_solvers.emplace_back(screening->response(std::ssize(oep_solvers)));
    // Only a saved state has further use for the anchor's orbitals, and that of a team goes without.
    if (options.team.size > 1) drop_orbitals(state.anchor);

    Matrix correction_step = Matrix::Zero(mesh.size(), state.potential.cols());
    Interaction result = interaction(system, state, oep_solvers, correction_step);
    Matrix difference = (result.xc - state.potential).colwise() + result.hartree.matrix();
    const Vector occupation = options.aufbau ? occupations(state.channels) : Vector();
    const Vector filled =
        options.aufbau ? refill(system.coulomb, *screening, state.channels, system.electrons, difference) : Vector();

    const Matrix sensitive = sensitivity(mesh, state.channels);
    const Vector weight = joined(sensitive, sensitive, Vector::Constant(filled.size(), occupation_weight));
    const Trial trial{joined(state.potential, state.correction, occupation),
                      joined(difference, correction_step, filled - occupation)};
    const double residual = weight.cwiseProduct(trial.residual).norm();
    if (anchoring || residual > settled) state.anchor_residual = residual;
    if (converged(system, state, residual)) {
      if (options.aufbau) set_occupations(state.channels, filled);
      return result;
    }
    advance(mesh, state, *screening, trial, weight);
    report(system, state, residual);
  }
}

}  // namespace highz::scf
