#include "papers/ionization/column_fit.hpp"

#include <algorithm>
#include <cmath>

#include "highz/core/linear_algebra.hpp"

namespace highz::papers {
namespace {

constexpr Index column_terms = 5;
/// With one term more, a fit still has an atom to spare.
constexpr Index fewest_in_column = column_terms + 2;
/// The fit takes the atoms within this factor of the heaviest: two decades, and a little for the lengths of the rows.
constexpr double column_span = 120;

Matrix ascending_powers(const Array& x, Index count) {
  Matrix powers(x.size(), count);
  for (Index k = 0; k < count; ++k) powers.col(k) = x.pow(static_cast<double>(k));
  return powers;
}

}  // namespace

Array ColumnFit::at(const Array& z) const {
  return ascending_powers(z.pow(-exponent), coefficients.size()) * coefficients;
}

std::optional<ColumnFit> fit_column(const Array& z, const Array& values, double exponent) {
  const Index size = z.size();
  if (size < fewest_in_column) return std::nullopt;
  const Array x = z.pow(-exponent);
  const auto fit = [&](Index first, Index end, Index terms) -> Vector {
    return least_squares(ascending_powers(x.segment(first, end - first), terms),
                         values.segment(first, end - first).matrix());
  };
  const Index first = std::min<Index>((z * column_span < z[size - 1]).count(), size - fewest_in_column);
  ColumnFit result{exponent, fit(first, size, column_terms), 0, first};
  const Index cut = (size - first) / 4;
  for (const Vector& other : {fit(first, size, column_terms - 1), fit(first, size, column_terms + 1),
                              fit(first + cut, size, column_terms), fit(first, size - cut, column_terms)})
    result.error = std::max(result.error, std::abs(other[0] - result.limit()));
  return result;
}

}  // namespace highz::papers
