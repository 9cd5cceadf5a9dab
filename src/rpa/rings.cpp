#include "rpa/rings.hpp"

#include <cmath>

#include "highz/core/linear_algebra.hpp"
#include "rpa/lapack.hpp"

namespace highz::rpa {
namespace {

/// ln(1 + x) − x, without the cancellation at small x.
double beyond_first_order(double x) {
  if (std::abs(x) < 1e-4) return x * x * (-1.0 / 2 + x * (1.0 / 3 - x / 4));
  return std::log(std::abs(1 + x)) - x;
}

}  // namespace

CoulombRoot::CoulombRoot(const radial::Mesh& mesh, int multipole) {
  const Array diagonal = multipole * (multipole + 1) * mesh.weights() * mesh.inverse_r().square();
  const Matrix& stiffness = radial::Mesh::stiffness();
  for (Index e = 0; e < mesh.elements(); ++e) {
    const double scale = 2 / mesh.width(e);
    // The row of C⁻¹ at the inner edge ends with 1/C there.
    const double inverse_pivot = e == 0 ? 0 : steps_.back().inverse(block - 1, block - 1);
    const Vector link = inverse_pivot * scale * stiffness.col(0).tail(block);
    Matrix t = scale * stiffness.bottomRightCorner(block, block) - link * link.transpose();
    t.diagonal().array() += diagonal.segment(e * block + 1, block);
    // Beyond the wall, rV falls as r^−L.
    t(block - 1, block - 1) +=
        e + 1 < mesh.elements() ? 2 / mesh.width(e + 1) * stiffness(0, 0) : multipole / mesh.edges().back();
    cholesky(t);
    const Matrix inverse = t.triangularView<Eigen::Upper>().solve(Matrix::Identity(block, block)).transpose();
    steps_.push_back({inverse, -(inverse * link).array()});
  }
}

void CoulombRoot::apply(const Matrix& x, Matrix& result) const {
  const Index n = x.rows();
  result.resize(n, x.cols());
  const auto multiply = radial::kernels().multiply;
  for (Index at = 0; const Step& step : steps_) {
    double* rows = &result(at, 0);
    multiply({step.inverse.data(), block, &x(at, 0), 1, n, rows, n, block, x.cols()});
    if (at > 0) multiply({step.carry.data(), block, rows - 1, 1, n, rows, n, 1, x.cols(), true});
    at += block;
  }
}

void CoulombRoot::apply_to_transpose(const Matrix& x, Matrix& result) const {
  const Index n = x.rows();
  result.resize(n, n);
  const auto multiply = radial::kernels().multiply;
  for (Index at = 0; const Step& step : steps_) {
    double* rows = &result(at, at);
    multiply({step.inverse.data(), block, &x(at, at), n, 1, rows, n, block, n - at});
    if (at > 0) multiply({step.carry.data(), block, rows - 1, 1, n, rows, n, 1, n - at, true});
    at += block;
  }
}

Rings ring_sum(const CoulombRoot& coulomb, Matrix& s, Matrix& work) {
  Matrix& a = s;
  coulomb.apply(s, work);
  coulomb.apply_to_transpose(work, a);
  const Vector diagonal = a.diagonal();
  a.diagonal().array() += 1;
  double trace = 0;
  if (cholesky(a)) {
    // U_ii² = 1 + A_ii − Σ_j<i U_ji². In this form the terms of first order cancel exactly, however small A is.
    for (Index i = 0; i < a.cols(); ++i) {
      const double above = a.col(i).head(i).squaredNorm();
      trace += beyond_first_order(diagonal[i] - above) - above;
    }
    return {trace, 0};
  }
  coulomb.apply_to_transpose(work, a);
  const Array values = symmetric_eigensystem(a.selfadjointView<Eigen::Upper>()).values;
  return {values.unaryExpr(&beyond_first_order).sum(), static_cast<int>((values < -1).count())};
}

double ring_operations(Index size) {
  const auto n = static_cast<double>(size);
  return n * n * (n / 3 + 3 * (block + 1));
}

Polarizability polarizability(const radial::Mesh& mesh, const CoulombRoot& coulomb, const Matrix& s) {
  const Vector dipole = mesh.r().tail(s.rows()).square();
  const Matrix induced = s * dipole;
  Matrix half, a, y;
  coulomb.apply(s, half);
  coulomb.apply_to_transpose(half, a);
  coulomb.apply(induced, y);
  a.diagonal().array() += 1;
  Matrix factor = a;
  const double screening = cholesky(factor) ? factor.triangularView<Eigen::Upper>().transpose().solve(y).squaredNorm()
                                            : y.col(0).dot(solve_linear(a.selfadjointView<Eigen::Upper>(), y).col(0));
  const double bare = dipole.dot(induced.col(0));
  return {bare / 3, (bare - screening) / 3};
}

}  // namespace highz::rpa
