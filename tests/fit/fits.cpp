#include <cmath>
#include <limits>
#include <random>
#include <vector>

#include "fit/least_deviations.hpp"
#include "highz/atom/atom.hpp"
#include "highz/core/error.hpp"
#include "highz/core/minimize.hpp"
#include "highz/fit/series.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::fit;
using namespace highz::testing;

TEST_CASE("The minimiser follows a curved valley with a kink, and respects forbidden points") {
  const auto valley = [](const Array& x) { return 10 * std::abs(x[1] - x[0] * x[0]) + std::pow(1 - x[0], 2); };
  CHECK((minimize(valley, Eigen::Array2d(-1.2, 1), 0.5, 1e-8).point - 1).abs().maxCoeff() < 1e-3);
  const auto wall = [](const Array& x) { return x[0] < 2 ? std::numeric_limits<double>::infinity() : x[0]; };
  CHECK_THAT(minimize(wall, Array::Constant(1, 7), 1, 1e-8).value, within(2, 1e-7));
  CHECK_THROWS_AS(minimize([](const Array& x) { return std::atan(x[0]) + x[1] * x[1]; }, Array::Ones(2), 1, 0),
                  ConvergenceError);
}

TEST_CASE("Least absolute deviations ignore an outlier, and stop at a bound") {
  const Array t = Array::LinSpaced(50, 0, 2);
  Array data = 3 * (-1.5 * t).exp();
  data[20] += 5;
  const auto deviations = [&](const Array& x) -> Vector { return x[0] * (-x[1] * t).exp() - data; };
  const Array free = least_absolute_deviations(deviations, Array::Ones(2), Array::Zero(2), Array::Constant(2, 9));
  CHECK((free - Eigen::Array2d(3, 1.5)).abs().maxCoeff() < 1e-3);
  const Array bound = least_absolute_deviations(deviations, Array::Ones(2), Array::Zero(2), Array::Constant(2, 2));
  CHECK(bound[0] == 2);
  for (int i = 0; i <= 200; ++i)
    REQUIRE(deviations(bound).lpNorm<1>() < 1.0001 * deviations(Eigen::Array2d(2, i / 100.0)).lpNorm<1>());
}

TEST_CASE("The error of a series fit covers missing terms and shell structure") {
  const std::vector<int> series = atom::noble_series(GENERATE(558, 2310, 20000));
  const Array z = Eigen::Map<const Eigen::ArrayXi>(series.data(), std::ssize(series)).cast<double>();
  const Matrix terms = powers_of_z(z, {0, 2, 3, 4, 5});
  const SeriesFit exact = fit_series(terms, 0.25 + 2 * z.pow(-2.0 / 3) - 3 / z);
  CHECK_THAT(exact.coefficients[0], within(0.25, 1e-12));
  CHECK(exact.errors[0] < 1e-11);

  std::mt19937 random(7);
  std::normal_distribution<double> normal;
  const Array alternating = (pi * Array::LinSpaced(z.size(), 1, z.size())).cos();
  double stated = 0;
  double actual = 0;
  for (int trial = 0; trial < 200; ++trial) {
    Array values = 0.25 + 0.05 * normal(random) * alternating * z.pow(-5.0 / 3);
    for (int k = 2; k <= 7; ++k) values += normal(random) * z.pow(-k / 3.0);
    const SeriesFit fit = fit_series(terms, values);
    REQUIRE(std::abs(fit.coefficients[0] - 0.25) < 3 * fit.errors[0]);
    stated += fit.errors[0];
    actual += std::abs(fit.coefficients[0] - 0.25);
  }
  // And it has the right order of magnitude.
  CHECK(stated < 10 * actual);
}
