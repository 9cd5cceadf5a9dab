// The a and b of PC07 that minimise Eq. 19.
#include <algorithm>
#include <cmath>
#include <limits>

#include "highz/core/minimize.hpp"
#include "scores.hpp"

namespace highz::papers::pc07 {
namespace {

using functionals::Pc07;

/// The limits of the search. At the largest b the switch is nearly a step; a = 0 is none at all.
constexpr double smallest_a = 1e-3, smallest_b = 0.1, largest_b = 100;
/// The valley of the error is followed in this many values of b, four to a decade.
constexpr int valley_points = 13;
/// The scan for the best a has steps of 0.04, closer than the minima of the error lie to each other.
constexpr int scan_points = 25;
constexpr double scan_margin = 0.02;
/// The first and the last size of the simplex: within a step of the scan, and beyond the four printed digits of a.
constexpr double width_step = 0.01, width_tolerance = 1e-6;
/// The same for a and ln b together.
constexpr double free_step = 0.02, free_tolerance = 1e-5;
/// A b within this fraction of a limit counts as being at it.
constexpr double near_limit = 1e-3;

/// T(a, b) = T(printed) + ∫ τ^TF z [f_ab(z) − f_printed(z)], summed over the stored distribution of z.
Errors errors_with(const BenchmarkScores& benchmark, const Pc07& model) {
  const Array z = switch_arguments();
  const Array change = z.unaryExpr([&](double x) { return x * (model.interpolation(x) - Pc07{}.interpolation(x)); });
  return errors(benchmark, model,
                [&](const Scores& system) { return system.energy("pc07") + (change * system.switch_weights).sum(); });
}

/// The best a for one b. The error has kinks and more than one minimum, so a scan comes first.
Pc07 best_width(const BenchmarkScores& benchmark, double b) {
  const auto error = [&](const Array& a) {
    return a[0] > 0 && a[0] <= 1 ? errors_with(benchmark, Pc07{a[0], b}).combined()
                                 : std::numeric_limits<double>::infinity();
  };
  const Array scan = Array::LinSpaced(scan_points, scan_margin, 1 - scan_margin);
  Index best = 0;
  Array(scan.unaryExpr([&](double a) { return error(Array::Constant(1, a)); })).minCoeff(&best);
  return {minimize(error, scan.segment(best, 1), width_step, width_tolerance).point[0], b};
}

Record fit_record(const BenchmarkScores& benchmark, const Pc07& model) {
  const Errors found = errors_with(benchmark, model);
  Record record;
  record.set("a", model.a, "1", "width of the switch")
      .set("b", model.b, "1", "exponent of the switch")
      .set("atoms", found.atoms, "1", "mean absolute relative error for the atoms and ions")
      .set("clusters", found.clusters, "1", "mean absolute relative error for the clusters")
      .set("liquid_drop", found.liquid_drop, "1", "mean absolute relative error for the liquid drops")
      .set("error", found.combined(), "1", "error of Eq. 19");
  return record;
}

}  // namespace

Record fit(const Benchmark& systems) {
  const BenchmarkScores benchmark = stored_scores(systems);
  const Array exponents = Array::LinSpaced(valley_points, std::log(smallest_b), std::log(largest_b)).exp();
  Array widths(exponents.size());
  Array valley(exponents.size());
  for (Index i = 0; i < exponents.size(); ++i) {
    widths[i] = best_width(benchmark, exponents[i]).a;
    valley[i] = errors_with(benchmark, Pc07{widths[i], exponents[i]}).combined();
  }
  Index best = 0;
  valley.minCoeff(&best);
  const auto model_at = [&](const Array& x) {
    return Pc07{std::clamp(x[0], smallest_a, 1.0), std::clamp(std::exp(x[1]), smallest_b, largest_b)};
  };
  const auto error = [&](const Array& x) { return errors_with(benchmark, model_at(x)).combined(); };
  const Pc07 free = model_at(
      minimize(error, Eigen::Array2d(widths[best], std::log(exponents[best])), free_step, free_tolerance).point);

  Record record;
  record.put("printed", fit_record(benchmark, Pc07{}));
  record.put("fixed_b", fit_record(benchmark, best_width(benchmark, Pc07{}.b)));
  record.put("free", fit_record(benchmark, free));
  record.group("free").set(
      "at_limit", free.a == 1 || free.b < (1 + near_limit) * smallest_b || free.b > (1 - near_limit) * largest_b);
  record.group("valley")
      .axis("b", exponents, "1", "exponent of the switch")
      .add("a", widths, {"b"}, "1", "best width of the switch")
      .add("error", valley, {"b"}, "1", "error of Eq. 19")
      .display = record::Display::table;
  return record;
}

}  // namespace highz::papers::pc07
