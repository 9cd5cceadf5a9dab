// The Hartree–Fock iteration, on the orbitals themselves. With open shells each orbital has its own operator,
// F_a P_a = (h + v_H) P_a + X_a. The energy is stationary when F_a P_a lies in the occupied space and
// q_a ⟨b|F_a|a⟩ = q_b ⟨a|F_b|b⟩. The Green's function of the anchor's local potential turns the defect into a step.
// A member of a team holds all orbitals of some l, so it mixes them without the others.
#include <cmath>
#include <utility>

#include "fock.hpp"
#include "highz/core/linear_algebra.hpp"
#include "highz/radial/banded.hpp"
#include "iteration.hpp"
#include "open_shells.hpp"

namespace highz::scf {
namespace {

/// The own columns of each l that has any.
std::vector<Channel::Range> own_blocks(const Channel& channel) {
  const Channel::Range own = channel.own();
  std::vector<Channel::Range> blocks;
  for (const auto [first, count] : channel.ranges())
    if (count > 0 && own.contains(first)) blocks.push_back({first - own.first, count});
  return blocks;
}

/// ⟨a_i|b_j⟩ for the columns of one l.
Matrix overlap_block(const radial::Mesh& mesh, const Matrix& a, const Matrix& b, Channel::Range range) {
  return radial::overlap_matrix(mesh, a.middleCols(range.first, range.count), b.middleCols(range.first, range.count));
}

/// Löwdin's way, which moves the orbitals least.
void orthonormalize(const radial::Mesh& mesh, Channel& channel) {
  Matrix& p = channel.states.p;
  for (const Channel::Range range : own_blocks(channel)) {
    const auto [values, vectors] = symmetric_eigensystem(overlap_block(mesh, p, p, range));
    p.middleCols(range.first, range.count) *=
        vectors * values.cwiseSqrt().cwiseInverse().asDiagonal() * vectors.transpose();
  }
}

/// Takes from each column its part in the occupied space.
void project_out(const radial::Mesh& mesh, const Channel& channel, Matrix& columns) {
  for (const Channel::Range range : own_blocks(channel))
    columns.middleCols(range.first, range.count) -=
        channel.states.p.middleCols(range.first, range.count) * overlap_block(mesh, channel.states.p, columns, range);
}

/// The Newton step for rotations among the orbitals of each l; those between full shells change nothing.
Matrix rotations(const System& system, const Channel& channel, const Array& levels, const Matrix& fock) {
  const Matrix& p = channel.states.p;
  const Array& q = channel.occupation;
  const Vector& weights = system.mesh().weights().matrix();
  const OpenShells open_shells(system.coulomb, channel);
  const Channel::Range own = channel.own();
  Matrix step = Matrix::Zero(p.rows(), p.cols());
  for (Index a = own.first; a < own.end(); ++a) {
    for (Index b = a + 1; b < own.end() && channel.levels[b].l == channel.levels[a].l; ++b) {
      if (q[a] == channel.capacity(a) && q[b] == q[a]) continue;
      const Index i = a - own.first;
      const Index j = b - own.first;
      const double slope =
          2 * weights.dot(q[a] * p.col(j).cwiseProduct(fock.col(i)) - q[b] * p.col(i).cwiseProduct(fock.col(j)));
      double curvature = 2 * (q[a] - q[b]) * (levels[b] - levels[a]);
      if (q[a] < channel.capacity(a) && q[b] < channel.capacity(b)) curvature += open_shells.curvature(a, b);
      if (std::abs(curvature) < 1e-7) continue;
      step.col(i) -= slope / curvature * p.col(j);
      step.col(j) += slope / curvature * p.col(i);
    }
  }
  return step;
}

/// Diagonalises the operator that the full shells of each l share, which sets their energies.
void make_canonical(const radial::Mesh& mesh, Channel& channel, const Matrix& fock) {
  const Index offset = channel.own().first;
  Array energy = channel.own(channel.states.energy);
  for (const Channel::Range range : own_blocks(channel)) {
    std::vector<Index> full;
    for (Index i = range.first; i < range.end(); ++i)
      if (channel.occupation[offset + i] == channel.capacity(offset + i)) full.push_back(i);
    if (full.size() < 2) continue;
    const Matrix p = channel.states.p(Eigen::all, full);
    const auto [values, vectors] = symmetric_eigensystem(radial::overlap_matrix(mesh, p, fock(Eigen::all, full)));
    channel.states.p(Eigen::all, full) = p * vectors;
    energy(full) = values;
  }
  channel.states.energy = channel.from_all(energy);
}

/// A step treats each eigenstate of the anchor as its orbital, so both need the same sign.
void align(const radial::Mesh& mesh, const Channel& channel, Channel& anchor) {
  anchor.states.p *= overlaps(mesh, channel.states.p, anchor.states.p).sign().matrix().asDiagonal();
}

Vector joined(const std::vector<Matrix>& parts) {
  Vector all(parts.front().size() + (parts.size() > 1 ? parts.back().size() : 0));
  all.head(parts.front().size()) = parts.front().reshaped();
  all.tail(parts.back().size()) = parts.back().reshaped();
  return all;
}

/// The change of the orbitals that the anchor predicts from F_a P_a, screened.
std::vector<Matrix> newton_steps(const System& system, const State& state, const Screening& screening,
                                 const std::vector<Matrix>& fock) {
  const radial::Mesh& mesh = system.mesh();
  const auto spins = static_cast<Index>(state.channels.size());
  const auto shifts = [&](Index s, const Matrix& sources) {
    const Array v = system.external + state.anchor_potential.col(s).array();
    return orbital_shifts(mesh, v, state.anchor[s], sources);
  };
  std::vector<Matrix> steps;
  Array density = Array::Zero(mesh.size());
  for (Index s = 0; s < spins; ++s) {
    const Channel& channel = state.channels[s];
    Matrix defect = fock[s];
    project_out(mesh, channel, defect);
    steps.push_back(shifts(s, defect));
    project_out(mesh, channel, steps[s]);
    steps[s] += rotations(system, channel, state.anchor[s].states.energy, fock[s]);
    density += density_shift(channel, steps[s]);
  }
  const Matrix induced = screening.screened(system.coulomb.potential(0, density).replicate(1, spins));
  for (Index s = 0; s < spins; ++s) steps[s] += shifts(s, induced.col(s).asDiagonal() * state.anchor[s].states.p);
  return steps;
}

}  // namespace

Interaction iterate_orbitals(const System& system, State& state) {
  const radial::Mesh& mesh = system.mesh();
  const Team& team = system.options.team;
  if (state.anchor.empty()) {
    update_eigenstates(system, state);
    state.anchor = state.channels;
    state.anchor_potential = state.potential;
  }
  const bool anchor_is_lost = !state.anchor[0].has_orbitals();
  const Screening screening = anchored_screening(system, state);
  for (std::size_t s = 0; anchor_is_lost && s < state.anchor.size(); ++s)
    align(mesh, state.channels[s], state.anchor[s]);
  for (;;) {
    Interaction result{.hartree = system.coulomb.potential(0, total_density(state.channels))};
    std::vector<Matrix> orbitals;
    std::vector<Matrix> fock;
    for (Channel& channel : state.channels) {
      const Matrix& p = orbitals.emplace_back(channel.states.p);
      Matrix& action = fock.emplace_back(exchange_action(system.coulomb, channel));
      result.exchange += exchange_energy(mesh, channel, action);
      action += radial::kinetic_action(mesh, p);
      const Array v = system.external + result.hartree;
      const Index first = channel.own().first;
      for (Index i = 0; i < p.cols(); ++i)
        action.col(i).array() += (v + radial::centrifugal(mesh, channel.levels[first + i].l)) * p.col(i).array();
      channel.states.energy = channel.from_all(overlaps(mesh, p, action));
    }

    Trial trial{joined(orbitals), joined(newton_steps(system, state, screening, fock))};
    const Vector weight = mesh.weights().sqrt().eval().replicate(trial.input.size() / mesh.size(), 1);
    const double residual = std::sqrt(team.total(weight.cwiseProduct(trial.residual).squaredNorm()));
    if (converged(system, state, residual)) {
      for (std::size_t s = 0; s < fock.size(); ++s) make_canonical(mesh, state.channels[s], fock[s]);
      return result;
    }
    const Trial best = pulay_mix(state.history, std::move(trial), weight, team);
    const Vector next = best.input + best.residual;
    state.channels.front().states.p.reshaped() = next.head(orbitals.front().size());
    state.channels.back().states.p.reshaped() = next.tail(orbitals.back().size());
    for (Channel& channel : state.channels) orthonormalize(mesh, channel);
    report(system, state, residual);
  }
}

}  // namespace highz::scf
