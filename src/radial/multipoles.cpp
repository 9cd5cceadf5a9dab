#include "highz/radial/multipoles.hpp"

#include <utility>

namespace highz::radial {
namespace {

using ElementMatrix = Eigen::Matrix<double, block + 1, block + 1>;

/// Gauss–Jordan elimination, which needs no pivoting for a positive definite matrix.
ElementMatrix inverse(ElementMatrix a) {
  for (int j = 0; j <= block; ++j) {
    const double scale = 1 / a(j, j);
    const Eigen::Matrix<double, block + 1, 1> column = a.col(j) * scale;
    const Eigen::Matrix<double, 1, block + 1> row = a.row(j);
    for (int i = 0; i <= block; ++i) a.col(i) -= column * row[i];
    a.col(j) = -column;
    a.row(j) = row * scale;
    a(j, j) = scale;
  }
  return a;
}

/// y = rV solves −y″ + k(k + 1)y/r² = (2k + 1)n/r, and joins r^{k+1} inside the element and r^{−k} outside.
Multipoles::Tile element_kernel(const Mesh& mesh, int k, Index element) {
  const auto inverse_r = mesh.inverse_r().segment<block + 1>(element * block);
  const double half = mesh.width(element) / 2;
  ElementMatrix poisson = Mesh::stiffness() / half;
  poisson.diagonal().array() += half * k * (k + 1) * Mesh::rule().weights * inverse_r.square();
  poisson(0, 0) += element > 0 ? (k + 1) * inverse_r[0] : 1e30 / half;
  poisson(block, block) += k * inverse_r[block];
  const Eigen::Matrix<double, block, 1> owned = inverse_r.tail<block>();
  const Multipoles::Tile green = inverse(poisson).bottomRightCorner<block, block>();
  return (k + 0.5) * (green + green.transpose()).cwiseProduct(owned * owned.transpose());
}

}  // namespace

Multipoles::Multipoles(Mesh mesh, int max_order) : mesh_(std::move(mesh)), orders_(max_order + 1) {
  Array inward = Array::Zero(mesh_.size());
  Array outward = inward;
  for (Index e = 0; e < mesh_.elements(); ++e) {
    inward.segment<block>(e * block + 1) = mesh_.edges()[e] / mesh_.r().segment<block>(e * block + 1);
    outward.segment<block>(e * block + 1) = mesh_.r().segment<block>(e * block + 1) / mesh_.edges()[e + 1];
  }
  for (int k = 0; k <= max_order; ++k) {
    Order& order = orders_[k];
    order.tiles = std::make_shared<std::vector<LazyTile>>(mesh_.elements());
    order.falling = k > 0 ? Array(orders_[k - 1].falling * inward) : Array::Ones(mesh_.size());
    order.rising = k > 0 ? Array(orders_[k - 1].rising * outward) : Array::Ones(mesh_.size());
  }
}

const Multipoles::Tile& Multipoles::tile(int k, Index element) const {
  LazyTile& lazy = (*orders_[k].tiles)[element];
  std::call_once(lazy.made, [&] { lazy.tile = std::make_unique<Tile>(element_kernel(mesh_, k, element)); });
  return *lazy.tile;
}

Array Multipoles::potential(int k, const Array& n) const {
  const Order& order = orders_.at(k);
  const Array charge = mesh_.weights() * n;
  const Array decay = order.falling * mesh_.inverse_r();
  Array v(mesh_.size());
  double inner = 0;  // the moment of the charge inside the element, scaled to its inner edge
  for (Index e = 0; e < mesh_.elements(); ++e) {
    const Index at = e * block + 1;
    v.segment<block>(at) = tile(k, e) * charge.segment<block>(at).matrix();
    v.segment<block>(at) += inner * decay.segment<block>(at);
    inner = inner * order.falling[at + block - 1] + (charge * order.rising).segment<block>(at).sum();
  }
  double outer = 0;  // the potential of the charge outside the element, at its outer edge
  for (Index e = mesh_.elements() - 1; e >= 0; --e) {
    const Index at = e * block + 1;
    v.segment<block>(at) += outer * order.rising.segment<block>(at);
    outer = outer * order.falling[at + block - 1] + (charge * decay).segment<block>(at).sum();
  }
  v[0] = outer;
  return v;
}

}  // namespace highz::radial
