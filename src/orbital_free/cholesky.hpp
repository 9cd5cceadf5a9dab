#pragma once

#include "highz/core/linear_algebra.hpp"

namespace highz::orbital_free {

/// Solves with a symmetric matrix by Cholesky's method. Empty unless the matrix is positive definite, a verdict that
/// does not depend on how its rows and columns are scaled.
LinearSolver cholesky_solver(const Matrix& a);

}  // namespace highz::orbital_free
