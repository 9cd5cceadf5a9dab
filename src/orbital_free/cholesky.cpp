#include "orbital_free/cholesky.hpp"

#include <Eigen/Cholesky>
#include <utility>

namespace highz::orbital_free {

LinearSolver cholesky_solver(const Matrix& a) {
  Eigen::LLT<Matrix> factors(a);
  if (factors.info() != Eigen::Success || !factors.matrixLLT().diagonal().allFinite()) return {};
  return [factors = std::move(factors)](const Matrix& b) -> Matrix { return factors.solve(b); };
}

}  // namespace highz::orbital_free
