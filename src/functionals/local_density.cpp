#include "local_density.hpp"

#include <cmath>

namespace highz::functionals {

Array LocalDensity::length() const { return (r.inverse() + y[0].abs() + y[1].abs().sqrt()).inverse(); }

SemilocalFields LocalDensity::shifted(const std::vector<Index>& points, const Array& shift) const {
  const auto taylor = [&](const std::array<Array, 3>& f) -> Array {
    return f[0](points) + shift * (f[1](points) + shift / 2 * f[2](points));
  };
  const Array density = rho(points) * (shift * (y[0](points) + shift / 2 * y[1](points))).exp();
  return {density, density * taylor(y), density * taylor(m) / (r(points) + shift)};
}

SmoothDensity::SmoothDensity(const radial::Panels& panels, const density::Fields& fields, double floor)
    : panels_(panels), floor_(floor), logarithmic_(panels.count()), values_(fields.rho.size(), 5) {
  const int order = panels.order();
  const Matrix highest = radial::legendre_polynomials(panels.rule().nodes, order - 1).rightCols(2).transpose() *
                         panels.rule().weights.matrix().asDiagonal();
  const auto unresolved = [&](const Array& f) { return (highest * f.matrix()).cwiseAbs().sum(); };
  values_.col(0) = fields.rho;
  values_.col(1) = fields.gradient.col(0);
  values_.col(2) = panels.points() * fields.laplacian;
  for (Index panel = 0; panel < panels.count(); ++panel) {
    auto own = values_.middleRows(panel * order, order);
    const Array rho = own.col(0);
    logarithmic_[panel] = rho.minCoeff() > 0 && unresolved(own.col(2) / rho) <= unresolved(own.col(2)) / rho.minCoeff();
    if (!logarithmic_[panel]) continue;
    own.col(0) = rho.log();
    own.middleCols(1, 2).colwise() /= rho;
  }
  values_.col(3) = panels.derivative(values_.col(2));
  values_.col(4) = panels.derivative(values_.col(3));
}

LocalDensity SmoothDensity::around(const Array& radii) const {
  const bool own_points = radii.size() == values_.rows() && (radii == panels_.points()).all();
  Eigen::ArrayXXd values = own_points ? values_ : Eigen::ArrayXXd(radii.size(), values_.cols());
  for (Index k = 0; !own_points && k < values.cols(); ++k) values.col(k) = panels_.interpolate(values_.col(k), radii);

  const Array zero = Array::Zero(radii.size());
  LocalDensity local{radii, zero, {zero, zero, zero}, {zero, zero, zero}};
  for (Index i = 0; i < radii.size(); ++i) {
    const double r = radii[i];
    if (r < panels_.edges().front() || r > panels_.edges().back()) continue;
    const bool logarithmic = logarithmic_[panels_.locate(r)];
    const double rho = logarithmic ? std::exp(values(i, 0)) : values(i, 0);
    if (rho <= floor_) continue;
    const double divisor = logarithmic ? 1 : rho;
    const double y = values(i, 1) / divisor, m = values(i, 2) / divisor;
    // From ∇²ρ = ρ″ + 2ρ′/r, which is m = r (y′ + y²) + 2y.
    const double y1 = (m - 2 * y) / r - y * y;
    const double m1 = logarithmic ? values(i, 3) : values(i, 3) / rho - m * y;
    const double m2 = logarithmic ? values(i, 4) : values(i, 4) / rho - 2 * m1 * y - m * (y1 + y * y);
    local.rho[i] = rho;
    local.y[0][i] = y;
    local.y[1][i] = y1;
    local.y[2][i] = (m1 - 3 * y1 - y * y) / r - 2 * y * y1;
    local.m[0][i] = m;
    local.m[1][i] = m1;
    local.m[2][i] = m2;
  }
  return local;
}

}  // namespace highz::functionals
