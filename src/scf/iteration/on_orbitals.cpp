// The iteration on the orbitals themselves, for a model with a non-local term. With open shells each orbital has its
// own operator, F_a P_a = (h + v) P_a + X_a. The energy is stationary when
//
//     F_a P_a lies in the occupied space,  and  q_a ⟨b|F_a|a⟩ = q_b ⟨a|F_b|b⟩.
//
// The Green's function of a local reference potential turns what is missing into a step, so no non-local operator is
// ever inverted. A process holds all orbitals of an l or none, and so mixes them without the others.
#include <cmath>
#include <utility>

#include "highz/core/linear_algebra.hpp"
#include "highz/radial/banded.hpp"
#include "scf/exchange/open_shells.hpp"
#include "scf/iteration/iteration.hpp"

namespace highz::scf {
namespace {

/// A rotation with a smaller second derivative, in hartree, leaves the energy as it is: 1s2s ³S has one.
constexpr double flat_curvature = 1e-7;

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
Matrix rotations(const Problem& problem, const Channel& channel, const Array& levels, const Matrix& fock) {
  const Matrix& p = channel.states.p;
  const Array& q = channel.occupation;
  const Vector& weights = problem.mesh().weights().matrix();
  const OpenShells open_shells(problem.coulomb, channel);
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
      if (std::abs(curvature) < flat_curvature) continue;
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
    const Matrix p = channel.states.p(Eigen::indexing::all, full);
    const auto [values, vectors] =
        symmetric_eigensystem(radial::overlap_matrix(mesh, p, fock(Eigen::indexing::all, full)));
    channel.states.p(Eigen::indexing::all, full) = p * vectors;
    energy(full) = values;
  }
  channel.states.energy = channel.from_all(energy);
}

/// A step treats each eigenstate of the reference as its orbital, so both need the same sign.
void align(const radial::Mesh& mesh, const Channel& channel, Channel& reference) {
  reference.states.p *= overlaps(mesh, channel.states.p, reference.states.p).sign().matrix().asDiagonal();
}

Vector in_one_vector(const std::vector<Matrix>& parts) {
  Vector all(parts.front().size() + (parts.size() > 1 ? parts.back().size() : 0));
  all.head(parts.front().size()) = parts.front().reshaped();
  all.tail(parts.back().size()) = parts.back().reshaped();
  return all;
}

/// The change of the orbitals that the reference predicts from F_a P_a, screened.
std::vector<Matrix> newton_steps(const Problem& problem, const State& state, const Dielectric& dielectric,
                                 const std::vector<Matrix>& fock) {
  const radial::Mesh& mesh = problem.mesh();
  const auto spins = static_cast<Index>(state.channels.size());
  const auto shifts = [&](Index s, const Matrix& sources) {
    const Array v = problem.external + state.reference_potential.col(s).array();
    return orbital_shifts(mesh, v, state.reference[s], sources);
  };
  std::vector<Matrix> steps;
  Array density = Array::Zero(mesh.size());
  for (Index s = 0; s < spins; ++s) {
    const Channel& channel = state.channels[s];
    Matrix defect = fock[s];
    project_out(mesh, channel, defect);
    steps.push_back(shifts(s, defect));
    project_out(mesh, channel, steps[s]);
    steps[s] += rotations(problem, channel, state.reference[s].states.energy, fock[s]);
    density += 2 * channel.sum_of_products(steps[s]);
  }
  const Matrix induced = dielectric.screened(problem.coulomb.potential(0, density).replicate(1, spins));
  for (Index s = 0; s < spins; ++s) steps[s] += shifts(s, induced.col(s).asDiagonal() * state.reference[s].states.p);
  return steps;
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
  for (;;) {
    Contribution interaction = problem.model({problem.coulomb, state.channels});
    std::vector<Matrix> orbitals;
    std::vector<Matrix> fock = std::move(interaction.action);
    for (Index s = 0; s < std::ssize(fock); ++s) {
      Channel& channel = state.channels[s];
      const Array v = problem.external + interaction.hartree_potential + interaction.xc_potential.col(s).array();
      fock[s] += hamiltonian_action(mesh, v, channel);
      channel.states.energy = channel.projections(mesh, fock[s]);
      orbitals.push_back(channel.states.p);
    }

    Trial trial{in_one_vector(orbitals), in_one_vector(newton_steps(problem, state, dielectric, fock))};
    const Vector weight = mesh.weights().sqrt().eval().replicate(trial.input.size() / mesh.size(), 1);
    const double residual = std::sqrt(state.channels[0].total(weight.cwiseProduct(trial.residual).squaredNorm()));
    if (converged(problem, state, residual)) {
      for (std::size_t s = 0; s < fock.size(); ++s) make_canonical(mesh, state.channels[s], fock[s]);
      return interaction;
    }
    const Trial best = pulay_mix(state.history, std::move(trial), weight, problem.options.team);
    const Vector next = best.input + best.residual;
    state.channels.front().states.p.reshaped() = next.head(orbitals.front().size());
    state.channels.back().states.p.reshaped() = next.tail(orbitals.back().size());
    for (Channel& channel : state.channels) orthonormalize(mesh, channel);
    report(problem, state, residual);
  }
}

}  // namespace highz::scf
