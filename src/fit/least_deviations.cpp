// Levenberg and Marquardt's method for the 1-norm. It needs far fewer evaluations than a simplex search, which
// crawls along the kinks of such a sum.
#include "least_deviations.hpp"

#include <cmath>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/core/linear_algebra.hpp"

namespace highz::fit {
namespace {

/// The weights 1/|r| are capped at a deviation of this fraction of the mean one, since the best fit makes some zero.
constexpr double smallest_deviation = 1e-3;
/// A step is only a proposal, so its relative accuracy may be low.
constexpr double step_accuracy = 1e-3;
/// Of the finite differences: far above the round-off of a quadrature, and far below a parameter of order one.
constexpr double difference_step = 1e-5;
/// The search ends when the linear model promises less than this fraction of the error, or the step is round-off.
constexpr double smallest_gain = 1e-6, smallest_step = 1e-8;
/// A step is accepted if it gains this fraction of the error: a tenth of the least that was promised.
constexpr double accepted_gain = 1e-7;
/// Marquardt's factor, by which the damping falls after a good step and rises after a bad one.
constexpr double damping_factor = 4;
/// Far more than a fit needs; they only stop one that does not settle.
constexpr int max_reweightings = 100, max_steps = 1000;

/// The step d that minimises Σ |r + J d| + μ d²/2, by reweighted least squares.
Vector damped_step(const Vector& r, const Matrix& jacobian, double mu) {
  const double smallest = smallest_deviation * r.cwiseAbs().mean();
  Vector step = Vector::Zero(jacobian.cols());
  for (int pass = 0; pass < max_reweightings; ++pass) {
    const Array weights = (r + jacobian * step).array().abs().max(smallest).inverse();
    const Matrix weighted = jacobian.array().colwise() * weights;
    Matrix normal = weighted.transpose().lazyProduct(jacobian);
    normal.diagonal().array() += mu;
    const Vector last = std::exchange(step, least_squares(normal, -weighted.transpose() * r));
    if ((step - last).norm() <= step_accuracy * step.norm()) break;
  }
  return step;
}

}  // namespace

Array least_absolute_deviations(const std::function<Vector(const Array&)>& deviations, const Array& start,
                                const Array& lower, const Array& upper) {
  Array x = start.max(lower).min(upper);
  Vector r = deviations(x);
  double damping = 1;
  for (int iteration = 0; iteration < max_steps; ++iteration) {
    const double error = r.lpNorm<1>();
    if (error == 0) return x;
    Matrix jacobian(r.size(), x.size());
    for (Index i = 0; i < x.size(); ++i)
      jacobian.col(i) = (deviations(x + difference_step * Vector::Unit(x.size(), i).array()) - r) / difference_step;
    for (;;) {
      Vector step = damped_step(r, jacobian, damping * error);
      // Parameters that press against a bound stay there, and the others make up for it.
      const Vector movable =
          (1 - ((x <= lower && step.array() < 0) || (x >= upper && step.array() > 0)).cast<double>());
      if (movable.minCoeff() == 0) step = damped_step(r, jacobian * movable.asDiagonal(), damping * error);
      if (!(error - (r + jacobian * step).lpNorm<1>() > smallest_gain * error) || step.norm() < smallest_step) return x;
      Array trial = (x + step.array()).max(lower).min(upper);
      Vector r_trial = deviations(trial);
      if (r_trial.lpNorm<1>() < (1 - accepted_gain) * error) {
        x = std::move(trial);
        r = std::move(r_trial);
        damping /= damping_factor;
        break;
      }
      damping *= damping_factor;
    }
  }
  throw ConvergenceError("the fit does not settle");
}

}  // namespace highz::fit
