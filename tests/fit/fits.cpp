#include <cmath>
#include <limits>
#include <random>
#include <vector>

#include "fit/expansion.hpp"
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

namespace {

const Expansion logarithmic_law{.leading = {{0, true}, {0}, {-1.0 / 3}},
                                .higher = {{-1.0 / 3, true}, {-2.0 / 3}, {-2.0 / 3, true}, {-1}, {-1, true}},
                                .scatter_power = -1.0 / 3};

/// About evenly in ln Z, but never in the first third of a period, as closed subshells avoid some phases.
Array irregular_series(double last, int per_decade, double period, std::mt19937& random) {
  std::uniform_real_distribution<double> within_step(0, 1);
  std::vector<double> z;
  for (int k = per_decade; k < per_decade * std::log10(last); ++k) {
    const double next = std::round(std::pow(10, (k + within_step(random)) / per_decade));
    if (std::fmod(std::cbrt(next) / period, 1) > 0.33 && (z.empty() || next > z.back())) z.push_back(next);
  }
  return Eigen::Map<Array>(z.data(), std::ssize(z));
}

}  // namespace

TEST_CASE("An expansion that has the fit's own terms is recovered, and too few atoms give no fit") {
  std::mt19937 random(3);
  const Array z = irregular_series(1e5, 32, 1.2, random);
  const Array x = z.pow(-1.0 / 3);
  const Array waves = 0.03 * x * (4 * pi / 1.2 / x + 1).sin();
  const Array values = 0.02 * z.log() + 0.1 - 0.2 * x + waves;
  Expansion law = logarithmic_law;
  const Period period = find_period(z, values, law).value();
  CHECK_THAT(period.value, within(1.2, period.error));
  CHECK(period.error < 1e-4);
  law.period = 1.2;
  const ExpansionFit fit = fit_expansion(z, values, law).value();
  CHECK_THAT(fit.coefficients[0], within(0.02, 1e-10));
  CHECK_THAT(fit.coefficients[1], within(0.1, 1e-9));
  CHECK(fit.errors[0] < 1e-6);
  CHECK((fit.oscillation(z) - waves).abs().maxCoeff() < 1e-9);
  CHECK((fit.smooth(z) + waves - values).abs().maxCoeff() < 1e-9);
  CHECK(!fit_expansion(z.tail(8), values.tail(8), law));
  CHECK(!find_period(z.tail(8), values.tail(8), law));
}

TEST_CASE("The error of an expansion covers correlated scatter and terms that the fit does not know") {
  const auto [last, per_decade, useful] = GENERATE(table<double, int, double>({{6e3, 24, 2e-2}, {1e6, 32, 1e-3}}));
  constexpr int trials = 25;
  constexpr double b = 0.016;
  std::mt19937 random(11);
  std::normal_distribution<double> normal;
  int within_one = 0;
  double mean_error = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const double period = 1.1 + 0.05 * normal(random);
    const Array z = irregular_series(last, per_decade, period, random);
    const Array x = z.pow(-1.0 / 3);
    // A sawtooth that grows faster than the fit assumes; slow waves, which correlate the atoms; and white noise.
    const Array phase = 2 / period / x + normal(random);
    Array scatter = 0.06 * (phase - phase.floor() - 0.5) * z.pow(1.0 / 12);
    for (const double frequency : {0.13, 0.37, 2.4})
      scatter += 0.003 * (2 * pi * frequency / x + 9 * normal(random)).sin();
    for (double& value : scatter) value += 0.003 * normal(random);
    Array values = b * z.log() + 0.1 + x * scatter + 0.02 * normal(random) * x * z.log();
    for (const double power : {1.0, 1.5, 2.0, 3.0}) values += 0.2 * normal(random) * x.pow(power);

    Expansion law = logarithmic_law;
    law.period = find_period(z, values, law).value().value;
    const ExpansionFit fit = fit_expansion(z, values, law).value();
    CHECK_THAT(fit.coefficients[0], within(b, 3 * fit.errors[0]));
    CHECK_THAT(fit.coefficients[1], within(0.1, 3 * fit.errors[1]));
    within_one += static_cast<int>(std::abs(fit.coefficients[0] - b) < fit.errors[0]);
    mean_error += fit.errors[0] / trials;
  }
  CHECK(within_one >= 0.68 * trials);
  CHECK(mean_error < useful);
}
