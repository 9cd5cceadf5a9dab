#include "orbital_free/log_density.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "orbital_free/cholesky.hpp"

namespace highz::orbital_free {
namespace {

/// The edges of the panels of the straight tail, in decay lengths beyond the last breakpoint.
constexpr std::array tail_edges{2.0, 6.0, 14.0, 30.0};

/// The knots are the breakpoints, with the first and the last repeated.
double knot(const std::vector<double>& breakpoints, Index i) {
  return breakpoints[std::clamp<Index>(i - spline_degree, 0, std::ssize(breakpoints) - 1)];
}

Index interval_at(const std::vector<double>& breakpoints, double r) {
  return std::upper_bound(breakpoints.begin() + 1, breakpoints.end() - 1, r) - breakpoints.begin() - 1;
}

/// The Cox–de Boor recursion over the degree. Its last steps, differentiated, give the derivatives.
Grid::Splines splines_at(const std::vector<double>& breakpoints, Index interval, double r) {
  const double x = std::min(r, breakpoints.back());
  std::array<double, 2 * std::size_t{spline_degree}> t{};
  for (int i = 0; i < 2 * spline_degree; ++i) t[i] = knot(breakpoints, interval + 1 + i);
  Grid::Splines b = Grid::Splines::Zero();
  b(0, 0) = 1;
  for (int d = 1; d <= spline_degree; ++d) {
    const int derivatives = std::max(0, d - spline_degree + 2);
    for (int k = derivatives; k > 0; --k) b.col(k) = b.col(k - 1);
    for (int j = d - 1; j >= 0; --j) {
      const double from = t[spline_degree + j - d];
      const double inverse_span = 1 / (t[spline_degree + j] - from);
      const double passed_on = b(j, 0) * (x - from) * inverse_span;
      b(j + 1, 0) += passed_on;
      b(j, 0) -= passed_on;
      for (int k = 1; k <= derivatives; ++k) {
        const double slope = d * b(j, k) * inverse_span;
        b(j + 1, k) += slope;
        b(j, k) = -slope;
      }
    }
  }
  if (r > x) {
    b.col(0) += (r - x) * b.col(1);
    b.col(2).setZero();
  }
  return b;
}

radial::Panels panels_for(const LogDensity& density) {
  std::vector<double> edges = density.breakpoints;
  if (!density.has_edge) {
    const double decay_length = std::min(1 / std::abs(density.last_slope()), density.radius());
    for (const double lengths : tail_edges) edges.push_back(density.radius() + lengths * decay_length);
  }
  return {std::move(edges), points_per_panel};
}

using PanelMatrix = Eigen::Matrix<double, points_per_panel, points_per_panel>;

/// Entry (i, j) is the part of the charge of a panel's point j that lies within the radius of its point i. For Gauss
/// points the entries (i, j) and (j, i) add up to 1, which makes the Coulomb energy a symmetric form.
const PanelMatrix& part_within() {
  static const PanelMatrix parts = [] {
    const radial::Panels panel({-1, 1}, points_per_panel);
    PanelMatrix matrix;
    for (int j = 0; j < points_per_panel; ++j)
      matrix.col(j) = panel.antiderivative(Vector::Unit(points_per_panel, j)) / panel.weights()[j];
    return matrix;
  }();
  return parts;
}

}  // namespace

double LogDensity::last_slope() const {
  const Index last = coefficients.size() - 1;
  return spline_degree * (coefficients[last] - coefficients[last - 1]) / (radius() - breakpoints.end()[-2]);
}

Derivatives LogDensity::at(const Array& r) const {
  Eigen::ArrayX3d all(r.size(), 3);
  for (Index i = 0; i < r.size(); ++i) {
    const Index interval = interval_at(breakpoints, r[i]);
    all.row(i) = coefficients.segment<spline_support>(interval).transpose() * splines_at(breakpoints, interval, r[i]);
  }
  return {all.col(0), all.col(1), all.col(2)};
}

Array LogDensity::rho(const Array& r) const {
  return (r <= (has_edge ? radius() : HUGE_VAL)).select(at(r).value.exp(), 0.0);
}

double LogDensity::reduced_gradient_at_nucleus() const {
  const double slope = spline_degree * (coefficients[1] - coefficients[0]) / breakpoints[1];
  return std::abs(slope) / (2 * std::cbrt(3 * pi * pi * std::exp(coefficients[0])));
}

LogDensity LogDensity::scaled(double gamma) const {
  LogDensity result = *this;
  for (double& r : result.breakpoints) r /= gamma;
  result.coefficients.array() += 3 * std::log(gamma);
  return result;
}

Array LogDensity::errors() const {
  Array highest = coefficients;
  for (int d = spline_degree; d > 0; --d) {
    Array next(highest.size() - 1);
    for (Index i = 0; i < next.size(); ++i)
      next[i] = d * (highest[i + 1] - highest[i]) /
                (knot(breakpoints, i + spline_support) - knot(breakpoints, i + spline_support - d));
    highest = std::move(next);
  }
  // A spline of degree d misses a smooth f by 2 (h/2π)^{d+1} f^{(d+1)}.
  const double factor = 2 / std::pow(2 * pi, spline_support);
  Array result(highest.size() - 1);
  for (Index i = 0; i < result.size(); ++i) {
    const double width = (breakpoints[i + 2] - breakpoints[i]) / 2;
    result[i] = factor * std::abs(highest[i + 1] - highest[i]) * std::pow(width, spline_degree);
  }
  return result;
}

Grid::Grid(const LogDensity& density)
    : panels_(panels_for(density)),
      weight_(4 * pi * r().square() * panels_.weights()),
      splines_(density.coefficients.size()) {
  values_.reserve(size());
  for (Index i = 0; i < size(); ++i) values_.push_back(splines_at(density.breakpoints, first_spline(i), r()[i]));
}

Index Grid::first_spline(Index point) const { return std::min(point / points_per_panel, splines_ - spline_support); }

Array Grid::values(const Vector& coefficients) const {
  Array result(size());
  for (Index i = 0; i < size(); ++i)
    result[i] = values_[i].col(0).dot(coefficients.segment<spline_support>(first_spline(i)));
  return result;
}

Derivatives Grid::derivatives(const Vector& coefficients) const {
  Derivatives result{Array(size()), Array(size()), Array(size())};
  for (Index i = 0; i < size(); ++i) {
    // The B-splines add up to 1. Without the constant, the derivatives lose fewer digits.
    const double constant = coefficients[first_spline(i)];
    const Eigen::Matrix<double, spline_support, 1> local =
        coefficients.segment<spline_support>(first_spline(i)).array() - constant;
    result.value[i] = constant + values_[i].col(0).dot(local);
    result.slope[i] = values_[i].col(1).dot(local);
    result.curvature[i] = values_[i].col(2).dot(local);
  }
  return result;
}

Vector Grid::moments(const Array& a) const {
  Vector sums = Vector::Zero(splines_);
  for (Index i = 0; i < size(); ++i) sums.segment<spline_support>(first_spline(i)) += a[i] * values_[i].col(0);
  return sums;
}

Vector Grid::moments(const Array& a, const Array& b, const Array& c) const {
  Vector sums = Vector::Zero(splines_);
  for (Index i = 0; i < size(); ++i)
    sums.segment<spline_support>(first_spline(i)) += values_[i].lazyProduct(Eigen::Vector3d(a[i], b[i], c[i]));
  return sums;
}

Matrix Grid::quadratic_form(const std::vector<Eigen::Matrix3d>& k) const {
  Matrix sums = Matrix::Zero(splines_, splines_);
  for (Index i = 0; i < size(); ++i) {
    const Splines weighted = values_[i].lazyProduct(k[i]);
    sums.block<spline_support, spline_support>(first_spline(i), first_spline(i)) +=
        weighted.lazyProduct(values_[i].transpose());
  }
  return sums;
}

Matrix Grid::coulomb_matrix(const Array& charge) const {
  // The energy of each charge i in the field of the part of charge j that lies further in.
  Matrix half = Matrix::Zero(splines_, splines_);
  Vector enclosed = Vector::Zero(splines_);
  for (Index start = 0; start < size(); start += points_per_panel) {
    Eigen::Matrix<double, spline_support, points_per_panel> charges, over_r;
    for (int i = 0; i < points_per_panel; ++i) {
      charges.col(i) = charge[start + i] * values_[start + i].col(0);
      over_r.col(i) = charges.col(i) / r()[start + i];
    }
    const Index first = first_spline(start);
    const Eigen::Matrix<double, spline_support, 1> potential = over_r.rowwise().sum();
    for (Index j = 0; j < first + spline_support; ++j)
      half.block<spline_support, 1>(first, j) += enclosed[j] * potential;
    half.block<spline_support, spline_support>(first, first) +=
        over_r.lazyProduct(part_within()).eval().lazyProduct(charges.transpose());
    enclosed.segment<spline_support>(first) += charges.rowwise().sum();
  }
  return half + half.transpose();
}

Array Grid::within(const Array& charge) const {
  Array result(size());
  double enclosed = 0;
  for (Index start = 0; start < size(); start += points_per_panel) {
    const auto local = charge.segment<points_per_panel>(start);
    result.segment<points_per_panel>(start) = enclosed + part_within().lazyProduct(local.matrix()).array();
    enclosed += local.sum();
  }
  return result;
}

Array Grid::outside(const Array& charge) const { return within(charge.reverse()).reverse(); }

LogDensity fitted(std::vector<double> breakpoints, const std::function<Array(const Array&)>& phi, bool has_edge) {
  const Index splines = std::ssize(breakpoints) - 1 + spline_degree;
  LogDensity density{std::move(breakpoints), Vector::Zero(splines), true};
  const Grid grid(density);
  const std::vector<Eigen::Matrix3d> values_alone(grid.size(), Eigen::Vector3d::UnitX().asDiagonal());
  density.coefficients = cholesky_solver(grid.quadratic_form(values_alone))(grid.moments(phi(grid.r())));
  density.has_edge = has_edge;
  return density;
}

}  // namespace highz::orbital_free
