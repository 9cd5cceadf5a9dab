// Each function is written once, for a double and for a Dual, which gives its derivatives.
#include "highz/functionals/pc07.hpp"

#include <algorithm>
#include <cmath>

#include "arithmetic.hpp"
#include "highz/functionals/enhancement.hpp"
#include "terms.hpp"

namespace highz::functionals {
namespace {

double value_of(double x) { return x; }
double value_of(const Dual& x) { return x.value; }

/// ln(1 + eˣ).
double softplus(double x) { return std::max(x, 0.0) + std::log1p(std::exp(-std::abs(x))); }
Dual softplus(const Dual& x) { return Dual::chain(softplus(x.value), 1 / (1 + std::exp(-x.value)), x); }

/// sqrt(x² + y²).
double length(double x, double y) { return std::hypot(x, y); }
Dual length(const Dual& x, const Dual& y) {
  const double h = std::hypot(x.value, y.value);
  return Dual::chain(h, x.value / h, x, y.value / h, y);
}

template <class Real>
Real damped(const Real& p, const Real& q) {
  // Top and bottom are divided by m², so that the squares in Δ cannot overflow.
  const double m = std::max({1.0, value_of(p), std::abs(value_of(q))});
  const Real x = p / m, y = q / m;
  const Real delta = 8.0 / 81 * y * y - x * y / 9 + 8.0 / 243 * x * x;
  const Real second_order = (1 / m + 5.0 / 27 * x + 20.0 / 9 * y) / m;
  const Real ceiling = 1 + 5.0 / 3 * p;
  return ceiling * ((second_order + delta) / length(ceiling / m / m, delta));
}

template <class Real>
Real switched(const Pc07& model, const Real& z) {
  using std::exp;
  if (z <= 0) return 0;
  if (z >= model.a) return 1;
  // In logarithms: both exponentials overflow as z approaches 0 or a.
  const Real u = model.a / z;
  const Real v = model.a / (model.a - z);
  return exp(model.b * (softplus(-v) - softplus(u - v)));
}

template <class Real>
Real pc07_factor(const Pc07& model, const Real& p, const Real& q) {
  const Real f_w = 5.0 / 3 * p;
  const Real z = damped(p, q) - f_w;
  return f_w + z * switched(model, z);
}

}  // namespace

double Pc07::damped_expansion(double p, double q) { return damped(p, q); }

double Pc07::interpolation(double z) const { return switched(*this, z); }

double Pc07::factor(double p, double q) const { return pc07_factor(*this, p, q); }

Array Pc07::operator()(const density::Profile& profile) const {
  return enhanced_tau([this](double p, double q) { return factor(p, q); }, profile);
}

EnhancementFactor enhancement_factor(const Pc07& model) {
  return {Kind::kinetic, {Variable::p, Variable::q}, point_by_point([model](const Dual* x) {
            return pc07_factor(model, x[0], x[1]);
          })};
}

}  // namespace highz::functionals
