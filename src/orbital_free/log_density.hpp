// The unknown of an orbital-free calculation: φ = ln ρ as a spline in r.
//
// Every such density is positive, and has a Laplacian that is an ordinary function, so Laplacian-level functionals need
// no penalty at the knots. The tail keeps its relative accuracy, and with it s and q, whether it falls exponentially
// or as a power.
#pragma once

#include <functional>
#include <vector>

#include "highz/radial/panels.hpp"

namespace highz::orbital_free {

inline constexpr int spline_degree = 7;
/// The number of B-splines that do not vanish at a point.
inline constexpr int spline_support = spline_degree + 1;
inline constexpr int points_per_panel = 10;

/// A function and its first two derivatives by r, on points.
struct Derivatives {
  Array value, slope, curvature;
};

/// Beyond the last breakpoint φ goes on as a straight line, or the density ends there.
struct LogDensity {
  /// Ascending from 0.
  std::vector<double> breakpoints;
  /// Of the B-splines. The first is φ(0), and the last is φ at the last breakpoint.
  Vector coefficients;
  bool has_edge = false;

  double radius() const { return breakpoints.back(); }
  /// The slope of the straight line.
  double last_slope() const;
  /// At any radii. Beyond an edge this is the straight line all the same.
  Derivatives at(const Array& r) const;
  /// Zero beyond an edge.
  Array rho(const Array& r) const;
  double reduced_gradient_at_nucleus() const;
  /// γ³ρ(γr).
  LogDensity scaled(double gamma) const;
  /// At each inner breakpoint, an estimate of the error of φ from the jump of its highest derivative (de Boor).
  Array errors() const;
};

/// The B-splines of a density on a quadrature, whose panels are its intervals and a few more for the straight tail.
class Grid {
 public:
  /// A row for each B-spline that does not vanish at a point; the columns are B, B′ and B″.
  using Splines = Eigen::Matrix<double, spline_support, 3>;

  explicit Grid(const LogDensity& density);

  Index splines() const { return splines_; }
  Index size() const { return weight_.size(); }
  /// The number of points before the last breakpoint.
  Index inside() const { return (splines_ - spline_degree) * points_per_panel; }
  const Array& r() const { return panels_.points(); }
  /// For integrals over all space.
  const Array& weight() const { return weight_; }

  Array values(const Vector& coefficients) const;
  Derivatives derivatives(const Vector& coefficients) const;

  /// The sums over the points of a·B_i, and of a·B_i + b·B_i′ + c·B_i″.
  Vector moments(const Array& a) const;
  Vector moments(const Array& a, const Array& b, const Array& c) const;
  /// The sum over the points of (B_i, B_i′, B_i″) K (B_j, B_j′, B_j″)ᵀ.
  Matrix quadratic_form(const std::vector<Eigen::Matrix3d>& k) const;
  /// The Coulomb energy between the charges q·B_i and q·B_j, where q is the charge at each point.
  Matrix coulomb_matrix(const Array& charge) const;

  /// For each point, the part of the charge within its radius, and the part outside. Each keeps its relative accuracy.
  Array within(const Array& charge) const;
  Array outside(const Array& charge) const;

 private:
  Index first_spline(Index point) const;

  radial::Panels panels_;
  Array weight_;
  Index splines_;
  std::vector<Splines> values_;
};

/// The spline on these breakpoints that is nearest to a function of r, given as `phi(r)`.
LogDensity fitted(std::vector<double> breakpoints, const std::function<Array(const Array&)>& phi, bool has_edge);

}  // namespace highz::orbital_free
