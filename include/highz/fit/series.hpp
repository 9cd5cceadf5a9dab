// Asymptotic expansions fitted to a series of atoms.
#pragma once

#include <initializer_list>

#include "highz/core/arrays.hpp"

namespace highz::fit {

struct SeriesFit {
  Array coefficients;
  /// The data are exact, so what limits a fit is the terms that it lacks and the shell structure. The error is the
  /// standard error plus the largest change when the fitted range starts elsewhere or the next term is added.
  Array errors;
  /// The fit uses the rows from this one on.
  Index first = 0;
};

/// Fewer atoms than this give no estimate of the error.
inline constexpr Index min_series_length = 10;

/// Least squares over the heavier half of the atoms, after averaging neighbours, which removes the shell structure.
/// `terms` has a row per atom, by ascending Z, and a column per term of the expansion; its last column is the next
/// term, which only enters the error. At most five columns.
SeriesFit fit_series(const Matrix& terms, const Array& values);

/// Z^{−k/3} for each k, in columns.
Matrix powers_of_z(const Array& z, std::initializer_list<int> thirds);

}  // namespace highz::fit
