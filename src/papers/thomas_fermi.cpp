#include "papers/thomas_fermi.hpp"

#include <cmath>

#include "highz/density/ingredients.hpp"

namespace highz::papers {
namespace {

const double length_b = std::cbrt(9 * pi * pi / 128);

/// The step in ln x, and the ends of the range: every integrand has fallen below 1e-11 there.
constexpr double log_step = 0.002, log_outermost = 26, log_innermost = -56;

/// The derivatives by ln x of φ and xφ′.
Eigen::Array2d thomas_fermi_slope(double log_x, const Eigen::Array2d& y) {
  return {y[1], y[1] + std::pow(std::exp(log_x) * y[0], 1.5)};
}

}  // namespace

// Far out φ = (144/x³)(1 − F x^{−σ}), with σ = (√73 − 7)/2, and from there the integration inwards is stable. Any F > 0
// gives a solution, and the scaling φ(x) → s³φ(sx) then brings φ(0) to 1.
ThomasFermi::ThomasFermi() {
  const auto size = static_cast<Index>((log_outermost - log_innermost) / log_step) + 1;
  const Array log_x = log_outermost - log_step * Array::LinSpaced(size, 0, static_cast<double>(size - 1));
  const double sigma = (std::sqrt(73.0) - 7) / 2;
  const double sommerfeld = 144 * std::exp(-3 * log_outermost);
  const double deficit = 10 * std::exp(-sigma * log_outermost);
  Eigen::Array2d y(sommerfeld * (1 - deficit), sommerfeld * (-3 + (3 + sigma) * deficit));
  phi_.resize(size);
  slope_.resize(size);
  for (Index i = 0; i < size; ++i) {
    phi_[i] = y[0];
    slope_[i] = y[1] / y[0];
    // The classical Runge–Kutta step.
    const double h = -log_step;
    const Eigen::Array2d k1 = thomas_fermi_slope(log_x[i], y);
    const Eigen::Array2d k2 = thomas_fermi_slope(log_x[i] + h / 2, y + h / 2 * k1);
    const Eigen::Array2d k3 = thomas_fermi_slope(log_x[i] + h / 2, y + h / 2 * k2);
    const Eigen::Array2d k4 = thomas_fermi_slope(log_x[i] + h, y + h * k3);
    y += h / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
  }
  const double at_nucleus = phi_[size - 1];
  x_ = log_x.exp() * std::cbrt(at_nucleus);
  phi_ /= at_nucleus;
}

double ThomasFermi::energy() const {
  const double initial_slope = -log_step * (phi_.pow(1.5) * x_.sqrt()).sum();
  return 3 * initial_slope / (7 * length_b);
}

double ThomasFermi::dirac_schwinger() const {
  const double dirac = -0.75 * std::cbrt(0.75 / (pi * pi)) / length_b * log_step * (phi_.square() * x_).sum();
  return 11.0 / 9 * dirac;
}

double ThomasFermi::occupation(double lambda) const {
  const double radial_states = log_step / pi * (2 * length_b * x_ * phi_ - lambda * lambda).max(0).sqrt().sum();
  return 4 * lambda * radial_states;
}

double ThomasFermi::last_lambda() const { return std::sqrt(2 * length_b * (x_ * phi_).maxCoeff()); }

density::Profile ThomasFermi::profile(double z) const {
  // Beyond these lies less than 1e-9 of the electrons.
  constexpr double innermost = 1e-7, outermost = 1e4;
  const auto kept = Eigen::seq((x_ > outermost).count(), (x_ > innermost).count() - 1);
  const Array x = x_(kept), phi = phi_(kept), slope = slope_(kept);
  const Array r = length_b / std::cbrt(z) * x;
  const Array rho = (2 * z * phi / r).pow(1.5) / (3 * pi * pi);
  // The first two derivatives of ln ρ by ln r.
  const Array first = 1.5 * (slope - 1);
  const Array second = 1.5 * (slope - slope.square() + x * (x * phi).sqrt());
  const Array gradient = rho * first / r;
  const density::Fields fields{.rho = rho,
                               .gradient = gradient,
                               .laplacian = rho * (second + first.square() + first) / r.square(),
                               .tau = density::tau_heg(rho) + gradient.square() / (8 * rho)};
  return {.weight = 4 * pi * log_step * r.cube(), .spins = {fields}};
}

}  // namespace highz::papers
