#include "scf/iteration/orbital_steps.hpp"

#include <cmath>
#include <map>
#include <utility>

#include "highz/core/linear_algebra.hpp"
#include "highz/radial/banded.hpp"
#include "scf/exchange/open_shells.hpp"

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

}  // namespace

std::vector<Matrix> fock_actions(const Problem& problem, Channels& channels, Contribution& interaction) {
  std::vector<Matrix> fock = std::move(interaction.action);
  for (Index s = 0; s < std::ssize(fock); ++s) {
    const Array v = problem.external + interaction.hartree_potential + interaction.xc_potential.col(s).array();
    fock[s] += hamiltonian_action(problem.mesh(), v, channels[s]);
    channels[s].states.energy = channels[s].projections(problem.mesh(), fock[s]);
  }
  return fock;
}

std::vector<Matrix> defects(const Problem& problem, Channels channels) {
  for (Channel& channel : channels) orthonormalize(problem.mesh(), channel);
  Contribution interaction = problem.model({problem.coulomb, channels});
  std::vector<Matrix> fock = fock_actions(problem, channels, interaction);
  for (std::size_t s = 0; s < fock.size(); ++s) project_out(problem.mesh(), channels[s], fock[s]);
  return fock;
}

Matrix energy_gradient(const radial::Mesh& mesh, const Channel& channel, Matrix fock) {
  const Array occupation = channel.own(channel.occupation);
  for (const Channel::Range range : own_blocks(channel)) {
    const Vector q = occupation.segment(range.first, range.count);
    const Matrix multipliers = overlap_block(mesh, channel.states.p, fock, range) * q.asDiagonal();
    const Matrix symmetric = (multipliers + multipliers.transpose()) / 2 * q.cwiseInverse().asDiagonal();
    fock.middleCols(range.first, range.count) -= channel.states.p.middleCols(range.first, range.count) * symmetric;
  }
  return fock;
}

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

void make_canonical(const radial::Mesh& mesh, Channel& channel, const Matrix& fock) {
  const Index offset = channel.own().first;
  Array energy = channel.own(channel.states.energy);
  for (const Channel::Range range : own_blocks(channel)) {
    std::map<double, std::vector<Index>> by_occupation;
    for (Index i = range.first; i < range.end(); ++i)
      if (const double q = channel.occupation[offset + i];
          q == channel.capacity(offset + i) || channel.open_shell_energy.empty())
        by_occupation[q].push_back(i);
    for (const auto& [q, equal] : by_occupation) {
      if (equal.size() < 2) continue;
      const Matrix p = channel.states.p(Eigen::indexing::all, equal);
      const auto [values, vectors] =
          symmetric_eigensystem(radial::overlap_matrix(mesh, p, fock(Eigen::indexing::all, equal)));
      channel.states.p(Eigen::indexing::all, equal) = p * vectors;
      energy(equal) = values;
    }
  }
  channel.states.energy = channel.from_all(energy);
}

Vector in_one_vector(const std::vector<Matrix>& parts) {
  Vector all(parts.front().size() + (parts.size() > 1 ? parts.back().size() : 0));
  all.head(parts.front().size()) = parts.front().reshaped();
  all.tail(parts.back().size()) = parts.back().reshaped();
  return all;
}

std::vector<Matrix> by_channel(const Channels& channels, const Vector& all) {
  std::vector<Matrix> parts;
  Index first = 0;
  for (const Channel& channel : channels) {
    const Matrix& p = channel.states.p;
    parts.emplace_back(all.segment(first, p.size()).reshaped(p.rows(), p.cols()));
    first += p.size();
  }
  return parts;
}

Vector orbitals_of(const Channels& channels) {
  std::vector<Matrix> orbitals;
  for (const Channel& channel : channels) orbitals.push_back(channel.states.p);
  return in_one_vector(orbitals);
}

void set_orbitals(const radial::Mesh& mesh, Channels& channels, const Vector& orbitals) {
  std::vector<Matrix> parts = by_channel(channels, orbitals);
  for (std::size_t s = 0; s < parts.size(); ++s) {
    channels[s].states.p = std::move(parts[s]);
    orthonormalize(mesh, channels[s]);
  }
}

}  // namespace highz::scf
