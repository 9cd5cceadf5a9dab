#include "highz/fit/series.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "highz/core/linear_algebra.hpp"

namespace highz::fit {
namespace {

/// Periods come in pairs of equal length, so the shell structure alternates from one noble atom to the next. The
/// weights 1, 3, 3, 1 over four neighbours remove that; applied to the terms as well, they leave the expansion exact.
Matrix averaged(const Matrix& rows) {
  const Index n = rows.rows() - 3;
  return (rows.topRows(n) + 3 * rows.middleRows(1, n) + 3 * rows.middleRows(2, n) + rows.bottomRows(n)) / 8;
}

}  // namespace

SeriesFit fit_series(const Matrix& terms, const Array& values) {
  if (terms.rows() < min_series_length) throw std::invalid_argument("too few atoms for a fit");
  const Matrix a = averaged(terms);
  const Vector y = averaged(values);
  const Index rows = a.rows();
  const Index size = a.cols() - 1;
  const auto fit = [&](Index first, Index columns) -> Array {
    return least_squares(a.bottomLeftCorner(rows - first, columns), y.tail(rows - first)).col(0).head(size);
  };
  // A fit needs one row more than it has coefficients.
  const Index last_first = rows - size - 1;
  SeriesFit result{.first = std::min(terms.rows() / 2, last_first - 1)};
  result.coefficients = fit(result.first, size);
  result.errors = Array::Zero(size);
  // The start of the range moves down to half its row, and up by a sixth of the series; at least by a pair of periods.
  const Index reach = std::max<Index>(2, terms.rows() / 6);
  const Index lowest = std::max<Index>(0, std::min(result.first / 2, result.first - 2));
  for (Index first = lowest; first <= std::min(result.first + reach, last_first); ++first) {
    result.errors = result.errors.max((fit(first, size) - result.coefficients).abs());
    // On a shorter range the next term would only fit what is left of the shell structure.
    if (first <= result.first) result.errors = result.errors.max((fit(first, size + 1) - result.coefficients).abs());
  }

  // The standard errors: the scatter of the residuals, carried through the linear map from the data to the
  // coefficients.
  const Index used = rows - result.first;
  const Matrix fitted = a.bottomLeftCorner(used, size);
  const double scatter = (fitted * result.coefficients.matrix() - y.tail(used)).norm() / std::sqrt(used - size);
  result.errors += scatter * least_squares(fitted, Matrix::Identity(used, used)).rowwise().norm().array();
  return result;
}

Matrix powers_of_z(const Array& z, std::initializer_list<int> thirds) {
  Matrix terms(z.size(), thirds.size());
  Index column = 0;
  for (const int k : thirds) terms.col(column++) = z.pow(-k / 3.0);
  return terms;
}

}  // namespace highz::fit
