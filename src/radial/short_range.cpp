#include "radial/short_range.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace highz::radial {
namespace {

constexpr int tile_side = ShortRangeMultipoles::nodes;

/// The multipoles at two radii.
class PointMultipoles {
 public:
  PointMultipoles(ShortRange interaction, int max_order)
      : interaction_(interaction), orders_(max_order + 1), values_(2 * orders_) {
    for (int extra = 0; extra <= points_over_reach; ++extra)
      rules_.push_back(gauss_legendre(orders_ + fewest_extra_points + extra));
  }

  int orders() const { return orders_; }

  /// The distance beyond which g is round-off.
  double reach() const { return (interaction_.form == ShortRange::Form::erfc ? 6 : 36) / interaction_.omega; }

  /// For inner ≤ outer: V_k for every k, followed by V_k − ω ∂V_k/∂ω.
  const Eigen::RowVectorXd& operator()(double inner, double outer) {
    const double nearest = outer - inner;
    const double length = std::min(2 * inner, reach() - nearest);
    if (length <= 0) return values_.setZero();
    const Rule& rule = rules_[std::lround(points_over_reach * std::sqrt(length / reach()))];
    const Array beyond = length / 2 * (rule.nodes + 1);
    const Array cosine = 1 - beyond * (beyond + 2 * nearest) / (2 * inner * outer);
    const auto [g, scaling] = screening(interaction_.omega * (nearest + beyond));
    Array before = Array::Zero(cosine.size());
    Array legendre = length / (4 * inner * outer) * rule.weights;  // times P_k(cos θ)
    for (int k = 0; k < orders_; ++k) {
      values_[k] = (2 * k + 1) * (g * legendre).sum();
      values_[orders_ + k] = (2 * k + 1) * (scaling * legendre).sum();
      before = (2 * k + 1.0) / (k + 1) * cosine * legendre - k / (k + 1.0) * before;
      before.swap(legendre);
    }
    return values_;
  }

 private:
  /// P_k(cos θ) is a polynomial of degree 2k in r₁₂, and takes k + 1 points. These are the others, which g takes.
  static constexpr int fewest_extra_points = 4, points_over_reach = 20;

  /// g(x) and g(x) − x g′(x).
  std::pair<Array, Array> screening(const Array& x) const {
    if (interaction_.form == ShortRange::Form::yukawa) {
      const Array g = (-x).exp();
      return {g, (1 + x) * g};
    }
    const Array g = x.unaryExpr([](double value) { return std::erfc(value); });
    return {g, g + 2 * std::numbers::inv_sqrtpi * x * (-x.square()).exp()};
  }

  ShortRange interaction_;
  int orders_;
  std::vector<Rule> rules_;
  Eigen::RowVectorXd values_;
};

/// Between elements that do not touch, V_k is smooth and the mesh's quadrature integrates it as it is.
Matrix distant_tile(const Mesh& mesh, PointMultipoles& multipoles, Index inner, Index outer) {
  const Array& weights = Mesh::rule().weights;
  const double area = mesh.width(inner) * mesh.width(outer) / 4;
  Matrix tile(tile_side * tile_side, 2 * multipoles.orders());
  for (int j = 0; j < tile_side; ++j)
    for (int i = 0; i < tile_side; ++i)
      tile.row(i + tile_side * j) = area * weights[i] * weights[j] *
                                    multipoles(mesh.r()[inner * Mesh::order + i], mesh.r()[outer * Mesh::order + j]);
  return tile;
}

/// A Gauss rule on a part of an element, with the element's Lagrange polynomials times the weights, a row per point.
struct PartOfElement {
  PartOfElement(const Mesh& mesh, Index element, const Rule& rule, double from, double to)
      : r(from + (to - from) / 2 * (rule.nodes + 1)),
        basis(((to - from) / 2 * rule.weights).matrix().asDiagonal() *
              interpolation_matrix(Mesh::rule().nodes, 2 * (r - mesh.edges()[element]) / mesh.width(element) - 1)) {}

  Array r;
  Matrix basis;
};

/// V_k has a kink at r′ = r, and may die out within a small part of an element. So for an element with itself or with
/// its neighbour, the points in r′ lie between the reach and the kink.
Matrix close_tile(const Mesh& mesh, PointMultipoles& multipoles, const Rule& rule, Index inner, Index outer) {
  const std::vector<double>& edges = mesh.edges();
  const double out_of_reach = std::min(edges[outer] + multipoles.reach(), edges[outer + 1]);
  Matrix tile = Matrix::Zero(tile_side * tile_side, 2 * multipoles.orders());
  Matrix values(rule.nodes.size(), tile.cols());
  for (const auto& [begin, end] : {std::pair(edges[outer], out_of_reach), std::pair(out_of_reach, edges[outer + 1])}) {
    const PartOfElement outside(mesh, outer, rule, begin, end);
    for (Index point = 0; begin < end && point < outside.r.size(); ++point) {
      const double r = outside.r[point];
      const double from = std::max(edges[inner], r - multipoles.reach());
      const double to = std::min(edges[inner + 1], r);
      if (from >= to) continue;
      const PartOfElement inside(mesh, inner, rule, from, to);
      for (Index i = 0; i < inside.r.size(); ++i) values.row(i) = multipoles(inside.r[i], r);
      const Matrix integrals = inside.basis.transpose() * values;
      for (Index j = 0; j < tile_side; ++j)
        tile.middleRows(tile_side * j, tile_side) += outside.basis(point, j) * integrals;
    }
  }
  return tile;
}

}  // namespace

ShortRangeMultipoles::ShortRangeMultipoles(Mesh mesh, ShortRange interaction, int max_order, Team team)
    : mesh_(std::move(mesh)), max_order_(max_order), team_(std::move(team)) {
  PointMultipoles multipoles(interaction, max_order);
  // For a Lagrange polynomial times g over its whole reach, and times (r′/r)^k over an element.
  const Rule rule = gauss_legendre(28 + max_order / 8);
  Index count = 0;
  for (Index outer = 0; outer < mesh_.elements(); ++outer) {
    for (Index inner = 0; inner <= outer; ++inner) {
      if (mesh_.edges()[outer] - mesh_.edges()[inner + 1] > multipoles.reach() || !team_.takes(count++)) continue;
      const Matrix both = outer - inner > 1 ? distant_tile(mesh_, multipoles, inner, outer)
                                            : close_tile(mesh_, multipoles, rule, inner, outer);
      tiles_.push_back(
          {inner * Mesh::order, outer * Mesh::order, both.leftCols(max_order + 1), both.rightCols(max_order + 1)});
    }
  }
}

Array ShortRangeMultipoles::potential(int k, const Array& n) const {
  Vector sum = Vector::Zero(mesh_.size());
  for (const Tile& tile : tiles_) {
    const Eigen::Map<const Matrix> kernel(tile.multipoles.col(k).data(), nodes, nodes);
    sum.segment(tile.inner, nodes) += kernel * n.matrix().segment(tile.outer, nodes);
    sum.segment(tile.outer, nodes) += kernel.transpose() * n.matrix().segment(tile.inner, nodes);
  }
  team_.add_up(sum);
  return sum.array() / mesh_.weights();
}

}  // namespace highz::radial
