#include "highz/core/linear_algebra.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <Eigen/QR>

namespace highz {

Matrix least_squares(const Matrix& a, const Matrix& b) { return a.colPivHouseholderQr().solve(b); }

Matrix solve_linear(const Matrix& a, const Matrix& b) { return a.partialPivLu().solve(b); }

LinearSolver linear_solver(const Matrix& a) {
  return [factors = a.partialPivLu()](const Matrix& b) -> Matrix { return factors.solve(b); };
}

Eigensystem symmetric_eigensystem(const Matrix& a) {
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(a);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

}  // namespace highz
