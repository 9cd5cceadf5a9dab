// With the density matrix γ_l of each l, K_l = −Σ_l′ Σ_k (l l′ k; 0 0 0)² V_k ∘ γ_l′. The squared 3j symbol is
// ½∫ P_l P_l′ P_k d(cos θ), so at Gauss points in θ the double sum is a plain product of Σ V_k P_k and Σ γ_l′ P_l′.
// Everything is then a matrix product over one tile, the nodes of a pair of elements.
#include "scf/exchange/tiles.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace highz::scf {

using radial::block;

namespace {

/// Between distant elements V_k falls as (r/r′)^k, and is left out where that is below this.
constexpr double negligible_multipole = 1e-12;
/// The matrix kernel is fastest for multiples of this many columns.
constexpr int kernel_columns = 6;

/// The points with cos θ > 0 of a Gauss rule that is exact for l, l′ < count and k < orders.
int half_rule(int count, int orders) {
  const int points = (2 * count + orders + 1) / 4;
  return points < kernel_columns ? points : (points + kernel_columns - 1) / kernel_columns * kernel_columns;
}

/// Multiplies the function g by the function f. Each is given by its even and its odd part.
void multiply_by_parity(const double* __restrict f_even, const double* __restrict f_odd, double* __restrict g_even,
                        double* __restrict g_odd, Index size) {
  for (Index i = 0; i < size; ++i) {
    const double even = f_even[i] * g_even[i] + f_odd[i] * g_odd[i];
    g_odd[i] = f_even[i] * g_odd[i] + f_odd[i] * g_even[i];
    g_even[i] = even;
  }
}

}  // namespace

/// P_k is even or odd with k. Sums over even and odd k are kept apart, and so need half of the points.
struct TileWorker::Angles {
  Matrix legendre;    ///< P_k at the points, a column per k
  Matrix projection;  ///< −weight · P_l

  explicit Angles(int points) {
    const radial::Rule rule = radial::gauss_legendre(2 * points);
    legendre = radial::legendre_polynomials(rule.nodes.tail(points), 2 * points);
    projection = (-rule.weights.tail(points)).matrix().asDiagonal() * legendre;
  }
};

const TileWorker::Angles& TileWorker::angles(int count, int orders) {
  thread_local std::map<int, Angles> known;
  const int points = half_rule(count, orders);
  return known.try_emplace(points, points).first->second;
}

TileWorker::TileWorker(const radial::Multipoles& coulomb, int max_l)
    : coulomb_(coulomb),
      tiles_(max_l + 2, block),
      multipoles_(1, 2 * max_l + 2),
      at_angles_(4, half_rule(max_l + 1, 2 * max_l + 1)) {}

void TileWorker::add(const Element& inner, const Element& outer, Shells shells) {
  using Tile = radial::Multipoles::Tile;
  const auto count = static_cast<int>(shells.size());
  for (int l = 0; l < count; ++l) {
    const auto [first, size] = shells[l];
    multiply_({inner.orbitals + first * block, block, outer.orbitals + first * block, block, 1, tiles_.at(l), block,
               size, block});
  }
  const int orders = this->orders(inner.index, outer.index, count);
  const Angles& rule = angles(count, orders);
  for (int column = 0; column < block; ++column) {
    set_multipoles(inner.index, outer.index, column, orders);
    density_to_kernel(column, count, orders, rule);
  }
  for (int l = 0; l < count; ++l) {
    if (shells[l].count == 0) continue;
    apply(tiles_.at(l), shells[l], outer, inner);
    if (inner.index == outer.index) continue;
    alignas(64) const Tile transposed = Tile::Map(tiles_.at(l)).transpose();
    apply(transposed.data(), shells[l], inner, outer);
  }
}

double TileWorker::products(Index inner, Index outer, Shells shells) const {
  Index orbitals = 0;
  for (const Channel::Range range : shells) orbitals += range.count;
  const auto count = static_cast<int>(shells.size());
  const int orders = this->orders(inner, outer, count);
  return static_cast<double>(block * block *
                             (half_rule(count, orders) * (orders + 2 * count) + (inner == outer ? 2 : 3) * orbitals));
}

int TileWorker::orders(Index inner, Index outer, int count) const {
  const int all = 2 * count - 1;
  if (outer - inner < 2) return all;
  const std::vector<double>& edges = coulomb_.mesh().edges();
  const double needed = std::log(negligible_multipole) / std::log(edges[inner + 1] / edges[outer]);
  return needed < all ? static_cast<int>(std::ceil(needed)) : all;
}

void TileWorker::set_multipoles(Index inner, Index outer, int column, int orders) {
  Eigen::Map<Strip> multipoles = multipoles_[0];
  if (inner == outer) {
    for (int k = 0; k < orders; ++k) multipoles.col(k) = coulomb_.tile(k, inner).col(column);
    return;
  }
  using Column = Eigen::Array<double, block, 1>;
  const double inverse_r = coulomb_.mesh().inverse_r()[outer * block + 1 + column];
  const Column ratio = coulomb_.mesh().r().segment<block>(inner * block + 1) * inverse_r;
  Column power = Column::Constant(inverse_r);
  for (int k = 0; k < orders; ++k, power *= ratio) multipoles.col(k) = power;
}

/// Replaces γ_l by K_l in one column of the tiles.
void TileWorker::density_to_kernel(int column, int count, int orders, const Angles& rule) {
  const Index points = rule.legendre.rows();
  const Index every_other_tile = 2 * tiles_.stride();
  for (int odd = 0; odd < 2; ++odd) {
    const double* legendre = rule.legendre.col(odd).data();
    multiply_({multipoles_.at(0, odd), 2 * block, legendre, 2 * points, 1, at_angles_.at(odd), block,
               (orders + 1 - odd) / 2, points});
    multiply_({tiles_.at(odd, column), every_other_tile, legendre, 2 * points, 1, at_angles_.at(2 + odd), block,
               (count + 1 - odd) / 2, points});
  }
  multiply_by_parity(at_angles_.at(0), at_angles_.at(1), at_angles_.at(2), at_angles_.at(3), points * block);
  for (int odd = 0; odd < 2; ++odd)
    multiply_({at_angles_.at(2 + odd), block, rule.projection.col(odd).data(), 1, 2 * points, tiles_.at(odd, column),
               every_other_tile, points, (count + 1 - odd) / 2});
}

void TileWorker::apply(const double* kernel, Channel::Range shells, const Element& from, const Element& to) {
  const auto [first, size] = shells;
  multiply_(
      {kernel, block, from.orbitals + first * block, 1, block, to.action + first * block, block, block, size, true});
}

}  // namespace highz::scf
