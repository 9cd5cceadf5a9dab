// The system's BLAS and LAPACK. They are loaded at first use, so that a program without the RPA starts no slower, and
// out of sight of any other copy in the process, such as NumPy's.
#pragma once

#include <string>

#include "highz/core/arrays.hpp"

namespace highz::rpa {

struct Library;

/// The file that was loaded: $HIGHZ_LAPACK, or else the one that CMake found, or else the first of the usual names.
/// Throws InputError if there is none.
const std::string& lapack_library();

/// While one exists, the library runs on one thread, and on x86 this thread rounds subnormal numbers to zero: Green's
/// functions decay through that range, in which arithmetic is slow.
class DenseAlgebra {
 public:
  DenseAlgebra();
  DenseAlgebra(const DenseAlgebra&) = delete;
  DenseAlgebra& operator=(const DenseAlgebra&) = delete;
  ~DenseAlgebra();

 private:
  const Library& library_;
  unsigned floating_point_mode_ = 0;
};

/// Columns that lie `stride` apart.
template <class Number>
struct Columns {
  Number* data;
  Index stride;
};

/// C += AB, where A has `rows` rows and C as many.
void add_product(Index rows, Columns<const double> a, const Matrix& b, Columns<double> c);

/// Replaces the upper triangle by U, where UᵀU = A. Returns false if A is not positive definite.
bool cholesky(Matrix& a);

}  // namespace highz::rpa
