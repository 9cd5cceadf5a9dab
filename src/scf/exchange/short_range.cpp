// As in tiles.cpp, the sum over l′ and k in K_l = −Σ (l l′ k; 0 0 0)² V_k ∘ γ_l′ is a plain product at Gauss points in
// cos θ. Every process takes all orbitals, which need far less memory than its share of the multipoles.
#include "scf/exchange/short_range.hpp"

#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

namespace highz::scf {
namespace {

/// Adds what the Slater integrals of the open shells do to the orbitals, as OpenShells::add_action does for 1/r₁₂.
void add_open_shells(const radial::ShortRangeMultipoles& interaction, const Channel& channel, Matrix& action) {
  const auto p = channel.states.p.array();
  for (const auto& [first, second, k, exchange, coefficient] : channel.open_shell_energy)
    for (const auto& [a, b] : {std::pair(first, second), std::pair(second, first)})
      action.col(a).array() += coefficient / channel.occupation[a] * p.col(exchange ? b : a) *
                               interaction.potential(k, p.col(exchange ? a : b) * p.col(b));
}

/// The orbitals of both spins, and the action on them times their occupations.
struct ActedOn {
  radial::ShortRange interaction;
  Matrix orbitals, action;
};

ActedOn acted_on(const Wavefunction& wavefunction, radial::ShortRange interaction) {
  const Index size = wavefunction.mesh.size();
  const Channels channels =
      make_channels(wavefunction.orbitals, wavefunction.open_shell_energy, wavefunction.spin, size);
  const radial::ShortRangeMultipoles multipoles(wavefunction.mesh, interaction, 2 * max_l(channels));
  const Index count = channels.front().size() + (channels.size() > 1 ? channels.back().size() : 0);
  ActedOn result{interaction, Matrix(size, count), Matrix(size, count)};
  Index first = 0;
  for (const Channel& channel : channels) {
    Matrix action = short_range_exchange(multipoles, channel).action;
    add_open_shells(multipoles, channel, action);
    result.orbitals.middleCols(first, channel.size()) = channel.states.p;
    result.action.middleCols(first, channel.size()) = action * channel.occupation.matrix().asDiagonal();
    first += channel.size();
  }
  return result;
}

}  // namespace

ShortRangeExchange short_range_exchange(const radial::ShortRangeMultipoles& interaction, const Channel& channel) {
  constexpr int nodes = radial::ShortRangeMultipoles::nodes;
  const radial::Mesh& mesh = interaction.mesh();
  if (channel.size() == 0) return {Matrix::Zero(mesh.size(), 0)};
  std::vector<Index> all(channel.size());
  std::iota(all.begin(), all.end(), 0);
  const Matrix p = channel.orbitals(all);
  const Matrix occupied = p * (channel.occupation / channel.spins).matrix().asDiagonal();
  const std::vector<Channel::Range> ranges = channel.ranges();
  const Index count = std::ssize(ranges);

  const radial::Rule angles = radial::gauss_legendre(2 * channel.max_l() + 1);
  const Matrix legendre = radial::legendre_polynomials(angles.nodes, 2 * channel.max_l()).transpose();
  const Matrix projection = (-0.5 * angles.weights).matrix().asDiagonal() * legendre.transpose();

  Matrix action = Matrix::Zero(p.rows(), p.cols());
  double scaling = 0;
  Matrix by_l(nodes * nodes, count);
  for (const auto& tile : interaction.own_tiles()) {
    const auto of = [&](Index l) { return Eigen::Map<Matrix>(by_l.col(l).data(), nodes, nodes); };
    const auto part = [&](auto& columns, Index node, Index l) {
      return columns.block(node, ranges[l].first, nodes, ranges[l].count);
    };
    for (Index l = 0; l < count; ++l) of(l) = part(occupied, tile.inner, l) * part(p, tile.outer, l).transpose();
    const Matrix density_matrix = by_l * legendre.topRows(count);
    const Matrix kernel = density_matrix.cwiseProduct(tile.multipoles.leftCols(legendre.rows()) * legendre);
    scaling += tile.scaling.leftCols(legendre.rows()).cwiseProduct(density_matrix.cwiseAbs2() * projection).sum();
    by_l = kernel * projection.leftCols(count);
    for (Index l = 0; l < count; ++l) {
      part(action, tile.inner, l) += of(l) * part(p, tile.outer, l);
      part(action, tile.outer, l) += of(l).transpose() * part(p, tile.inner, l);
    }
  }
  action = channel.total(std::move(action));
  action.array().colwise() /= mesh.weights();
  // The orbitals vanish at both ends of the mesh.
  action.row(0).setZero();
  action.row(action.rows() - 1).setZero();
  return {action.middleCols(channel.own().first, channel.own().count), channel.spins * channel.total(scaling)};
}

functionals::ShortRangeSource short_range_source(const Wavefunction& wavefunction) {
  // An adaptive quadrature asks many times.
  const auto known = std::make_shared<std::vector<ActedOn>>();
  return [&wavefunction, known](radial::ShortRange interaction, const Array& radii) -> Array {
    auto found = std::ranges::find(*known, interaction, &ActedOn::interaction);
    if (found == known->end()) found = known->insert(found, acted_on(wavefunction, interaction));
    const radial::Mesh& mesh = wavefunction.mesh;
    const Matrix products =
        mesh.interpolate_columns(found->orbitals, radii).cwiseProduct(mesh.interpolate_columns(found->action, radii));
    return products.rowwise().sum().array() / (8 * pi * radii.square());
  };
}

}  // namespace highz::scf
