#include "orbital_free/newton.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "orbital_free/cholesky.hpp"

namespace highz::orbital_free {
namespace {

using End = NewtonResult::End;

constexpr int most_steps = 25;
/// No step raises φ by more than this where it matters, or changes its rise across an interval by more than 1.
constexpr double longest_step = 2;
/// A shorter undamped step is taken on trust, since its gain may be below the round-off of the energy.
constexpr double trusted_step = 1e-3;
constexpr double least_damping = 0.01, most_damping = 1e8;

/// Linear equations for changes d that keep the number of electrons, n·d = 0. One coefficient follows from the others.
class Constrained {
 public:
  Constrained(const Vector& n, const Matrix& hessian) {
    (n.array().square() / hessian.diagonal().array().abs().max(1e-300)).maxCoeff(&dependent_);
    electrons_ = n[dependent_];
    ratios_ = n / electrons_;
  }

  /// False if the matrix is not positive definite for such changes.
  bool factorize(const Matrix& hessian) {
    solver_ = cholesky_solver(reduced(hessian));
    return static_cast<bool>(solver_);
  }

  void factorize_indefinite(const Matrix& hessian) {
    const Matrix matrix = reduced(hessian);
    const Vector scale = matrix.diagonal().cwiseAbs().cwiseSqrt().cwiseInverse();
    solver_ = [scale, solve = linear_solver(scale.asDiagonal() * matrix * scale.asDiagonal())](const Matrix& b) {
      return Matrix(scale.asDiagonal() * solve(scale.asDiagonal() * b));
    };
  }

  /// The change that makes g·d + ½ d·Hd stationary.
  Vector step(const Vector& gradient) const {
    Vector d = solver_(gradient[dependent_] * ratios_ - gradient);
    d[dependent_] = -ratios_.dot(d);
    return d;
  }

  /// The cheapest way to add an electron: the Fukui function, over ρ.
  Vector fukui() const { return (Vector::Unit(ratios_.size(), dependent_) + step(column_)) / electrons_; }

 private:
  Matrix reduced(Matrix matrix) {
    column_ = matrix.col(dependent_);
    const Vector shifted = column_ - column_[dependent_] / 2 * ratios_;
    for (Index j = 0; j < matrix.cols(); ++j) matrix.col(j) -= ratios_[j] * shifted + shifted[j] * ratios_;
    matrix.row(dependent_).setZero();
    matrix.col(dependent_) = Vector::Unit(matrix.rows(), dependent_);
    return matrix;
  }

  Index dependent_ = 0;
  double electrons_;
  Vector ratios_, column_;
  LinearSolver solver_;
};

struct Step {
  Vector change, fukui;
  double chemical_potential;
  bool stable;
};

/// Raises `damping` as far as is needed. Without a μ from the step before, or if the exact Hessian is not positive,
/// the second variation stands in for it. That is Newton's method on the Euler equation itself, which in the tail is a
/// Riccati equation for φ′ and converges from afar.
std::optional<Step> newton_step(const Model& model, const Grid& grid, const State& state, std::optional<double> mu,
                                Goal goal, double& damping) {
  const Vector n = grid.moments(state.charge);
  Matrix hessian = second_variation(model, grid, state);
  if (!hessian.allFinite()) return std::nullopt;
  Constrained equations(n, hessian);
  bool stable = false;
  if (mu) {
    Matrix exact = hessian + residual_curvature(model, grid, state, *mu);
    stable = equations.factorize(exact);
    if (stable) hessian = std::move(exact);
  }
  stable = stable || equations.factorize(hessian);
  if (goal == Goal::stationary) {
    if (!stable) equations.factorize_indefinite(hessian);
  } else if (!stable || damping > 0) {
    const Matrix metric = damping_metric(grid, state);
    if (!stable) damping = std::max(damping, least_damping);
    while (!stable && damping < most_damping && !equations.factorize(hessian + damping * metric)) damping *= 3;
    // Twice what makes the matrix positive keeps it away from being singular.
    if (!equations.factorize(hessian + 2 * damping * metric)) return std::nullopt;
  }
  const Vector gradient = energy_gradient(model, grid, state);
  Step step{.fukui = equations.fukui(), .stable = stable};
  step.chemical_potential = gradient.dot(step.fukui);
  step.change = equations.step(gradient - step.chemical_potential * n);
  if (!step.change.allFinite()) return std::nullopt;
  return step;
}

/// Restores the number of electrons along `direction`. Scaling the whole density instead would disturb the core of a
/// heavy atom by more than a step in its outer part can gain, so that is only the last resort.
Vector normalized(const Model& model, const Grid& grid, Vector coefficients, const Vector& direction) {
  constexpr int most_corrections = 8;
  constexpr double round_off = 3e-14;
  const Array along = grid.values(direction);
  Array charge = grid.weight() * grid.values(coefficients).exp();
  for (int i = 0; i < most_corrections; ++i) {
    const double missing = model.electrons() - charge.sum();
    if (std::abs(missing) < round_off * model.electrons()) return coefficients;
    const double length = missing / (charge * along).sum();
    if (!(std::abs(length) * direction.cwiseAbs().maxCoeff() < 1)) break;
    coefficients += length * direction;
    charge *= (length * along).exp();
  }
  return coefficients.array() + std::log(model.electrons() / charge.sum());
}

/// The first of ever shorter steps that leaves a proper density and, unless it is `trusted`, lowers the energy.
std::optional<State> line_search(const Model& model, const Grid& grid, const State& from, const Step& step,
                                 bool trusted, double& length) {
  constexpr int most_trials = 10;
  for (int trial = 0; trial < most_trials; ++trial, length /= 2.5) {
    Vector coefficients = normalized(model, grid, from.coefficients + length * step.change, step.fukui);
    const auto last = coefficients.tail<2>();
    if (!coefficients.allFinite() || (!model.is_local() && last[1] >= last[0])) continue;
    State to(model, grid, std::move(coefficients));
    if (to.undefined_at) continue;
    if (trusted || change_of_energy(model, grid, from, to, step.chemical_potential) < 0) return to;
  }
  return std::nullopt;
}

}  // namespace

NewtonResult newton(const Model& model, const Grid& grid, const LogDensity& start, const NewtonOptions& options) {
  NewtonResult result{End::failed,
                      State(model, grid, normalized(model, grid, start.coefficients, Vector::Ones(grid.splines())))};
  if (result.state.undefined_at) return result;
  std::optional<double> mu;
  double damping = 0;
  for (int number = 0; number < most_steps; ++number) {
    damping = damping > least_damping / 10 ? damping / 8 : 0;
    const std::optional<Step> step = newton_step(model, grid, result.state, mu, options.goal, damping);
    if (!step) break;
    mu = result.chemical_potential = step->chemical_potential;
    result.stable = step->stable;

    const Array change = grid.values(step->change) * importance(model, grid, result.state);
    const double size = change.abs().maxCoeff();
    const Index intervals = grid.splines() - 1;
    const double steepening = (step->change.tail(intervals) - step->change.head(intervals)).cwiseAbs().maxCoeff();
    // The quadrature of the straight tail is made for its slope, which a step may therefore change by only a third.
    const auto last_rise = [](const Vector& c) { return std::abs(c.tail<2>()[1] - c.tail<2>()[0]); };
    const double tilt = model.is_local() ? 0 : last_rise(step->change) / last_rise(result.state.coefficients);
    const double allowed = 1 / std::max({1.0, change.maxCoeff() / longest_step, steepening, 3 * tilt});
    const bool trusted = options.goal == Goal::stationary || (damping == 0 && size < trusted_step);
    double length = allowed;
    std::optional<State> next = line_search(model, grid, result.state, *step, trusted, length);
    if (!next) break;
    result.state = std::move(*next);
    if (length < std::min(allowed, 0.1) && options.goal == Goal::minimum) damping = std::max(8 * damping, 0.1);

    if (!options.mesh_fits(result.state.coefficients))
      result.end = End::outgrew_mesh;
    else if (size < options.tolerance && damping == 0 && length == 1)
      result.end = End::converged;
    if (result.end != End::failed) break;
  }
  return result;
}

}  // namespace highz::orbital_free
