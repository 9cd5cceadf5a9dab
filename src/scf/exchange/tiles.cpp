// With the density matrix γ_l of each l, K_l = −Σ_l′ Σ_k (l l′ k; 0 0 0)² V_k ∘ γ_l′. The squared 3j symbol is
// ½∫ P_l P_l′ P_k d(cos θ), so at Gauss points in θ the double sum is a plain product of Σ V_k P_k and Σ γ_l′ P_l′.
// Everything is then a matrix product over one tile, the nodes of a pair of elements.
#include "scf/exchange/tiles.hpp"

#include <map>

namespace highz::scf {

using radial::block;

/// The Gauss rule in cos θ that is exact for l, l′ < count and k < 2·count − 1.
struct TileWorker::Angles {
  Matrix legendre;    ///< P_k at the points, a column per k
  Matrix projection;  ///< −½ weight · P_l

  explicit Angles(int count) {
    const radial::Rule rule = radial::gauss_legendre(2 * count - 1);
    legendre = radial::legendre_polynomials(rule.nodes, 2 * count - 2);
    projection = (-0.5 * rule.weights).matrix().asDiagonal() * legendre.leftCols(count);
  }
};

const TileWorker::Angles& TileWorker::angles(int count) {
  thread_local std::map<int, Angles> known;
  return known.try_emplace(count, count).first->second;
}

TileWorker::TileWorker(const radial::Multipoles& coulomb, const Channel& channel)
    : coulomb_(coulomb),
      ranges_(channel.ranges()),
      tiles_(channel.max_l() + 1, block),
      scratch_(3, 2 * channel.max_l() + 1) {}

void TileWorker::add(const Element& inner, const Element& outer, int count) {
  using Tile = radial::Multipoles::Tile;
  for (int l = 0; l < count; ++l) {
    const auto [first, size] = ranges_[l];
    multiply_({inner.orbitals + first * block, block, outer.orbitals + first * block, block, 1, tiles_.at(l), block,
               size, block});
  }
  const Angles& rule = angles(count);
  for (int column = 0; column < block; ++column) density_to_kernel(inner.index, outer.index, column, rule);
  for (int l = 0; l < count; ++l) {
    apply(tiles_.at(l), l, outer, inner);
    if (inner.index == outer.index) continue;
    alignas(64) const Tile transposed = Tile::Map(tiles_.at(l)).transpose();
    apply(transposed.data(), l, inner, outer);
  }
}

double TileWorker::products(int count, bool same_element) const {
  Index shells = 0;
  for (int l = 0; l < count; ++l) shells += ranges_[l].count;
  const Index points = 2 * count - 1;
  return static_cast<double>(block * block * (points * (points + 2 * count) + (same_element ? 2 : 3) * shells));
}

/// Replaces γ_l by K_l in one column of the tiles.
void TileWorker::density_to_kernel(Index inner, Index outer, int column, const Angles& rule) {
  const Index points = rule.projection.rows();
  const Index count = rule.projection.cols();
  Eigen::Map<Strip> multipoles = scratch_[0];
  Eigen::Map<Strip> interaction = scratch_[1];
  Eigen::Map<Strip> product = scratch_[2];
  if (inner == outer) {
    for (int k = 0; k < points; ++k) multipoles.col(k) = coulomb_.tile(k, inner).col(column);
  } else {
    using Column = Eigen::Array<double, block, 1>;
    const double inverse_r = coulomb_.mesh().inverse_r()[outer * block + 1 + column];
    const Column ratio = coulomb_.mesh().r().segment<block>(inner * block + 1) * inverse_r;
    Column power = Column::Constant(inverse_r);
    for (int k = 0; k < points; ++k, power *= ratio) multipoles.col(k) = power;
  }
  double* tiles = tiles_.at(0, column);
  const double* legendre = rule.legendre.data();
  multiply_({multipoles.data(), block, legendre, points, 1, interaction.data(), block, points, points});
  multiply_({tiles, tiles_.stride(), legendre, points, 1, product.data(), block, count, points});
  product.leftCols(points) *= interaction.leftCols(points);
  multiply_({product.data(), block, rule.projection.data(), 1, points, tiles, tiles_.stride(), points, count});
}

void TileWorker::apply(const double* kernel, int l, const Element& from, const Element& to) {
  const auto [first, size] = ranges_[l];
  multiply_(
      {kernel, block, from.orbitals + first * block, 1, block, to.action + first * block, block, block, size, true});
}

}  // namespace highz::scf
