#include "highz/radial/banded.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace highz::radial {

static_assert(block == Mesh::order);

Batch to_batch(const Matrix& columns, Index first) {
  Batch batch(lanes, columns.rows());
  for (int lane = 0; lane < lanes; ++lane) batch.row(lane) = columns.col(std::min(first + lane, columns.cols() - 1));
  return batch;
}

void from_batch(const Batch& batch, Matrix& columns, Index first) {
  for (int lane = 0; lane < lanes && first + lane < columns.cols(); ++lane) columns.col(first + lane) = batch.row(lane);
}

PerLane overlap(const Mesh& mesh, const Batch& a, const Batch& b, Index first_element) {
  const auto weights = mesh.weights().segment(first_element * block, a.cols());
  const auto term = [&](Index i) -> PerLane { return weights[i] * a.col(i) * b.col(i); };
  // Four terms at a time, so that an addition need not wait for the one before.
  static_assert(block % 4 == 0);
  PerLane sum = term(0);
  for (Index i = 1; i < a.cols(); i += 4) sum += (term(i) + term(i + 1)) + (term(i + 2) + term(i + 3));
  return sum;
}

Matrix overlap_matrix(const Mesh& mesh, const Matrix& a, const Matrix& b) {
  Matrix result((a.cols() + block - 1) / block * block, b.cols());
  Eigen::Matrix<double, block, Eigen::Dynamic> rows(block, mesh.size());
  for (Index first = 0; first < a.cols() && b.cols() > 0; first += block) {
    for (int i = 0; i < block; ++i) rows.row(i) = mesh.weights() * a.col(std::min(first + i, a.cols() - 1)).array();
    kernels().multiply(
        {rows.data(), block, b.data(), 1, b.rows(), &result(first, 0), result.rows(), mesh.size(), b.cols()});
  }
  return result.topRows(a.cols());
}

Array centrifugal(const Mesh& mesh, int l) { return 0.5 * l * (l + 1) * mesh.inverse_r().square(); }

Matrix kinetic_action(const Mesh& mesh, const Matrix& p) {
  Matrix result = Matrix::Zero(p.rows(), p.cols());
  for (Index e = 0; e < mesh.elements(); ++e) {
    // Without the value at the edge, which has no slope, less cancels.
    const Matrix local = p.middleRows(e * block, block + 1).rowwise() - p.row(e * block);
    result.middleRows(e * block, block + 1).noalias() += Mesh::stiffness() * local / mesh.width(e);
  }
  result.array().colwise() /= mesh.weights();
  result.topRows(1).setZero();
  result.bottomRows(1).setZero();
  return result;
}

Resolvent::Resolvent(const Mesh& mesh, const Batch& u, Index first_element)
    : weights_(lanes, u.cols()), inverse_pivots_(lanes, u.cols()), factor_(lanes, u.cols() / block * factor_entries) {
  for (Index i = 0; i < u.cols(); ++i) {
    weights_.col(i).setConstant(mesh.weights()[first_element * block + i]);
    inverse_pivots_.col(i) = weights_.col(i) * u.col(i);
  }
  inverse_pivots_.leftCols<1>() = inverse_pivots_.rightCols<1>() = std::numeric_limits<double>::infinity();
  Array scales(u.cols() / block);
  for (Index e = 0; e < scales.size(); ++e) scales[e] = 1 / mesh.width(first_element + e);
  kernels().factorize(Mesh::stiffness().data(), scales.data(), scales.size(), inverse_pivots_.data(), factor_.data());
}

// From the outside inwards, G_ij = δ_ij/D_i − Σ_{k>i} L_ki G_kj for j ≥ i. Erisman and Tinney, Commun. ACM 18, 177
// (1975).
Resolvent::Green Resolvent::green() const {
  const Index elements = factor_.cols() / factor_entries;
  Green result{Batch(lanes, elements * block), Batch(lanes, elements * block * block)};
  std::array<std::array<PerLane, block + 1>, block + 1> g;
  std::array<PerLane, block + 1> outward;
  outward[block].setOnes();
  g[block][block] = inverse_pivots_.rightCols<1>();
  for (Index e = elements - 1; e >= 0; --e) {
    Index column_start = (e + 1) * factor_entries;
    for (int i = block - 1; i >= 0; --i) {
      column_start -= block - i;
      const auto eliminated = [&](const std::array<PerLane, block + 1>& beyond) {
        PerLane sum = PerLane::Zero();
        for (int k = i + 1; k <= block; ++k) sum -= factor_.col(column_start + k - i - 1) * beyond[k];
        return sum;
      };
      for (int j = i + 1; j <= block; ++j) g[i][j] = g[j][i] = eliminated(g[j]);
      g[i][i] = inverse_pivots_.col(e * block + i) + eliminated(g[i]);
      result.outward.col(e * block + i) = outward[i] = eliminated(outward);
    }
    for (int i = 0; i < block; ++i)
      for (int j = 0; j < block; ++j) result.within.col((e * block + i) * block + j) = g[i][j];
    g[block][block] = g[0][0];
  }
  return result;
}

void Resolvent::solve(Batch& values) const {
  values *= weights_;
  kernels().substitute(factor_.data(), inverse_pivots_.data(), factor_.cols() / factor_entries, values.data());
}

}  // namespace highz::radial
