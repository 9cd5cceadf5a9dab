// Dense decompositions, compiled once.
#pragma once

#include <functional>

#include "highz/core/arrays.hpp"

namespace highz {

/// The X that minimises |AX − B|, by Householder QR with column pivoting. For a square A, the solution of AX = B.
Matrix least_squares(const Matrix& a, const Matrix& b);

/// The solution of AX = B for a square, regular A, by LU decomposition with row pivoting.
Matrix solve_linear(const Matrix& a, const Matrix& b);

/// solve_linear for one matrix a and any b; the factors are made once.
using LinearSolver = std::function<Matrix(const Matrix& b)>;
LinearSolver linear_solver(const Matrix& a);

struct Eigensystem {
  Vector values;   ///< ascending
  Matrix vectors;  ///< in columns
};

Eigensystem symmetric_eigensystem(const Matrix& a);

}  // namespace highz
