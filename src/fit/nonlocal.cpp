#include "highz/fit/nonlocal.hpp"

#include <cmath>

#include "least_deviations.hpp"

namespace highz::fit {
namespace {

/// An error below this, in bohr, is that of the quadrature.
constexpr double negligible_error = 1e-9;
/// A parameter whose logarithm is this close to a limit of the search counts as being at it.
constexpr double near_bound = 0.01;

}  // namespace

double mean_error(const std::vector<IngredientError>& atoms, const functionals::Screening& screening) {
  double sum = 0;
  for (const IngredientError& error : atoms) sum += error(screening);
  return sum / static_cast<double>(atoms.size());
}

ScreeningFit fit_screening(const std::vector<IngredientError>& atoms, const functionals::Screening& start,
                           bool fit_beta) {
  // With β free, the best fit at fixed β is the start, so that freeing it never makes the error larger.
  const functionals::Screening from = fit_beta ? fit_screening(atoms, start, false).screening : start;
  // x^u is exact for two electrons whatever its parameters; a search would follow round-off.
  if (mean_error(atoms, from) < negligible_error) return {from};

  // The search runs over x = (ln a/(1 + b), ln b, ln β), which keeps the parameters positive. In x^u, a α^b rises
  // steeply near α = a^{−1/b}, and the error hardly changes while that place stays the same. Dividing ln a by 1 + b
  // turns this long, curved valley into a straight one.
  const auto parameters = [&](const Array& x) {
    const double b = std::exp(x[1]);
    return functionals::Screening{std::exp(x[0] * (1 + b)), b, fit_beta ? std::exp(x[2]) : start.beta};
  };
  const auto deviations = [&](const Array& x) -> Vector {
    std::vector<double> all;
    for (const IngredientError& atom : atoms) {
      const Vector terms = atom.deviations(parameters(x));
      all.insert(all.end(), terms.begin(), terms.end());
    }
    return Vector::Map(all.data(), std::ssize(all));
  };
  const auto point = [&](double root_of_a, double b, double beta) -> Array {
    return Eigen::Array3d(root_of_a, b, beta).log().head(fit_beta ? 3 : 2);
  };
  // The limits lie orders of magnitude from the printed parameters, where the ingredients have lost their shape.
  const Array lower = point(1e-3, 1e-4, 0.2);
  const Array upper = point(1e3, 10, 5);
  const Array best =
      least_absolute_deviations(deviations, point(std::pow(from.a, 1 / (1 + from.b)), from.b, from.beta), lower, upper);
  return {parameters(best), (best < lower + near_bound || best > upper - near_bound).any()};
}

}  // namespace highz::fit
