#include "highz/observables/ingredient_error.hpp"

#include <utility>

#include "highz/density/ingredients.hpp"

namespace highz::observables {
namespace {

/// The difference F − ingredient is smooth, so its values on these points of [−1, 1] fix it within 10⁻⁷.
const Array& nodes() {
  static const Array points = radial::gauss_legendre(12).nodes;
  return points;
}

/// Its absolute value has a kink at each change of sign, and is integrated by the midpoint rule, to about 10⁻⁶
/// relative.
constexpr int midpoints = 1000;

const Matrix& to_midpoints() {
  static const Matrix matrix =
      radial::interpolation_matrix(nodes(), Array::LinSpaced(midpoints, -1 + 1.0 / midpoints, 1 - 1.0 / midpoints));
  return matrix;
}

}  // namespace

IngredientError::IngredientError(Ingredient ingredient, density::Profile profile, double r_1s)
    : ingredient_(ingredient), profile_(std::move(profile)), r_1s_(r_1s) {
  const density::Ingredients exact =
      density::ingredients(density::interpolate(profile_, profile_.total(), r_1s_ * (nodes() + 1) / 2));
  exact_ = ingredient_ == Ingredient::y_w ? exact.f_s : exact.f_x;
}

Vector IngredientError::deviations(const functionals::Screening& screening) const {
  const auto model = ingredient_ == Ingredient::y_w ? functionals::y_w : functionals::x_u;
  const Vector difference = exact_ - model(profile_, r_1s_ * (nodes() + 1) / 2, screening);
  return to_midpoints() * (difference * r_1s_ / midpoints);
}

}  // namespace highz::observables
