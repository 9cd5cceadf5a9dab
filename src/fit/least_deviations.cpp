// Levenberg and Marquardt's method for the 1-norm. It needs far fewer evaluations than a simplex search, which
// crawls along the kinks of such a sum.
#include "least_deviations.hpp"

#include <cmath>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/core/linear_algebra.hpp"

namespace highz::fit {
namespace {

/// The step d that minimises Σ |r + J d| + μ d²/2, by reweighted least squares.
Vector damped_step(const Vector& r, const Matrix& jacobian, double mu) {
  const double smallest = 1e-3 * r.cwiseAbs().mean();
  Vector step = Vector::Zero(jacobian.cols());
  for (int pass = 0; pass < 100; ++pass) {
    const Array weights = (r + jacobian * step).array().abs().max(smallest).inverse();
    const Matrix weighted = jacobian.array().colwise() * weights;
    Matrix normal = weighted.transpose().lazyProduct(jacobian);
    normal.diagonal().array() += mu;
    const Vector last = std::exchange(step, least_squares(normal, -weighted.transpose() * r));
    if ((step - last).norm() <= 1e-3 * step.norm()) break;
  }
  return step;
}

}  // namespace

Array least_absolute_deviations(const std::function<Vector(const Array&)>& deviations, const Array& start,
                                const Array& lower, const Array& upper) {
  constexpr double shift = 1e-5;
  Array x = start.max(lower).min(upper);
  Vector r = deviations(x);
  double damping = 1;
  for (int iteration = 0; iteration < 1000; ++iteration) {
    const double error = r.lpNorm<1>();
    if (error == 0) return x;
    Matrix jacobian(r.size(), x.size());
    for (Index i = 0; i < x.size(); ++i)
      jacobian.col(i) = (deviations(x + shift * Vector::Unit(x.size(), i).array()) - r) / shift;
    for (;;) {
      Vector step = damped_step(r, jacobian, damping * error);
      // Parameters that press against a bound stay there, and the others make up for it.
      const Vector movable =
          (1 - ((x <= lower && step.array() < 0) || (x >= upper && step.array() > 0)).cast<double>());
      if (movable.minCoeff() == 0) step = damped_step(r, jacobian * movable.asDiagonal(), damping * error);
      if (!(error - (r + jacobian * step).lpNorm<1>() > 1e-6 * error) || step.norm() < 1e-8) return x;
      Array trial = (x + step.array()).max(lower).min(upper);
      Vector r_trial = deviations(trial);
      if (r_trial.lpNorm<1>() < (1 - 1e-7) * error) {
        x = std::move(trial);
        r = std::move(r_trial);
        damping /= 4;
        break;
      }
      damping *= 4;
    }
  }
  throw ConvergenceError("the fit does not settle");
}

}  // namespace highz::fit
