#include "scf/response_matrix.hpp"

#include <algorithm>

namespace highz::scf {

using radial::Batch;
using radial::block;
using radial::lanes;
using radial::PerLane;

// Let g be the Green's function of the Sternheimer equation before the orbital is projected out, ρ = P², y = ∫ gP dr′
// and h = Py − ½⟨P|y⟩ρ. Then P G P′ = P g P′ − ρh′ − hρ′, where a prime means the value at r′.
//
// So χ = Σ left × right, with three columns for each of up to `width` orbitals:
//
//     left:   −2qP × (g at r over g at the outer edge)      2qρ     2qh
//     right:  P × g(inner edge, r′)                          h       ρ
//
// and the first product is carried across each element in between by its `transfer`, g at one edge over g at the other.
struct ResponseMatrix::Factors {
  /// Deep enough for a fast product, and small enough for the cache.
  static constexpr Index most = 32;

  Factors(Index elements, Index orbitals)
      : width((orbitals + lanes - 1) / lanes * lanes),
        left(elements, 3 * width),
        right(elements, 3 * width),
        transfer(Eigen::ArrayXXd::Zero(width, elements)),
        window{elements, 0} {
    for (Index e = 0; e < elements; ++e) left[e] = right[e].setZero();
  }

  Index width;
  Strips left, right;
  Eigen::ArrayXXd transfer;
  radial::Window window;
};

ResponseMatrix::ResponseMatrix(const radial::Mesh& mesh, const Array& v, const Channel& channel)
    : mesh_(mesh), tiles_(mesh.elements() * (mesh.elements() + 1) / 2, block) {
  for (Index outer = 0; outer < mesh.elements(); ++outer)
    for (Index inner = 0; inner <= outer; ++inner) radial::Multipoles::Tile::Map(tile(inner, outer)).setZero();
  const Index count = channel.states.p.cols();
  for (Index first = 0; first < count; first += Factors::most) {
    Factors factors(mesh.elements(), std::min(Factors::most, count - first));
    for (Index column = 0; column < factors.width; column += lanes)
      add_within_elements(Sternheimer(mesh, v, channel, first + column), column, factors);
    add_between_elements(factors);
  }
}

void ResponseMatrix::add_within_elements(const Sternheimer& equation, Index column, Factors& factors) {
  const radial::Window window = equation.window();
  const Batch& p = equation.orbitals();
  const PerLane q2 = 2 * equation.occupations();
  const radial::Resolvent::Green g = equation.resolvent().green();
  Batch y = p;
  equation.resolvent().solve(y);
  const PerLane half_mean = radial::overlap(mesh_, p, y, window.first) / 2;

  factors.window = {std::min(factors.window.first, window.first), std::max(factors.window.end, window.end)};
  for (Index e = window.first; e < window.end; ++e) {
    const Index start = (e - window.first) * block;
    const auto store = [&](Strips& strips, int part, int i, const PerLane& values) {
      strips[e].row(i).segment<lanes>(part * factors.width + column) = values;
    };
    double* diagonal = tile(e, e);
    for (int i = 0; i < block; ++i) {
      const Index node = start + i;
      const PerLane occupied = q2 * p.col(node);
      const PerLane rho = p.col(node).square();
      const PerLane h = p.col(node) * y.col(node) - half_mean * rho;
      store(factors.left, 0, i, -occupied * g.outward.col(node));
      store(factors.left, 1, i, q2 * rho);
      store(factors.left, 2, i, q2 * h);
      store(factors.right, 0, i, p.col(node) * g.within.col(start * block + i));
      store(factors.right, 1, i, h);
      store(factors.right, 2, i, rho);
      for (int j = 0; j < block; ++j)
        diagonal[i * block + j] -= (occupied * g.within.col(node * block + j) * p.col(start + j)).sum();
    }
    factors.transfer.col(e).segment<lanes>(column) = g.outward.col(start);
  }
}

void ResponseMatrix::add_between_elements(Factors& factors) {
  const auto multiply = radial::kernels().multiply;
  const Index width = factors.width;
  for (Index outer = factors.window.first; outer < factors.window.end; ++outer) {
    multiply({factors.left.at(outer, width), block, factors.right.at(outer, width), block, 1, tile(outer, outer), block,
              2 * width, block, true});
    for (Index inner = outer - 1; inner >= factors.window.first; --inner) {
      multiply({factors.left.at(inner), block, factors.right.at(outer), block, 1, tile(inner, outer), block, 3 * width,
                block, true});
      for (Index a = 0; a < width; ++a) factors.right[outer].col(a) *= factors.transfer(a, inner);
    }
  }
}

Matrix ResponseMatrix::operator*(const Matrix& changes) {
  using Tile = radial::Multipoles::Tile;
  const auto multiply = radial::kernels().multiply;
  const Matrix weighted = mesh_.weights().matrix().asDiagonal() * changes;
  const Index rows = mesh_.size();
  Matrix density = Matrix::Zero(rows, changes.cols());
  for (Index from = 0; from < mesh_.elements(); ++from) {
    const auto is_zero = [&](Index m) { return (changes.col(m).segment<block>(from * block).array() == 0).all(); };
    Index first = 0;
    Index end = changes.cols();
    while (first < end && is_zero(first)) ++first;
    while (first < end && is_zero(end - 1)) --end;
    for (Index to = 0; first < end && to < mesh_.elements(); ++to) {
      alignas(64) Tile chi = Tile::Map(tile(std::min(to, from), std::max(to, from)));
      if (to > from) chi.transposeInPlace();
      multiply({chi.data(), block, &weighted(from * block, first), 1, rows, &density(to * block, first), rows, block,
                end - first, true});
    }
  }
  return density;
}

}  // namespace highz::scf
