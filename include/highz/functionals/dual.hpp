// Numbers that carry their derivatives through a formula (forward-mode automatic differentiation).
#pragma once

#include <array>
#include <cmath>
#include <compare>
#include <numbers>

namespace highz::functionals {

/// Use it as a double. Call its functions without "std::", as in exp(-s * s).
struct Dual {
  static constexpr int variables = 5;

  double value = 0;
  std::array<double, variables> derivatives{};

  /// A constant.
  Dual(double constant = 0) : value(constant) {}

  static Dual variable(double value, int index) {
    Dual x(value);
    x.derivatives.at(index) = 1;
    return x;
  }

  /// f(a, b) from its value and its two partial derivatives. Zero times infinity counts as zero: an infinite
  /// derivative does not reach variables that are absent, and 1/(1 + exp(p)) is flat where the exponential overflows.
  static Dual chain(double value, double by_a, const Dual& a, double by_b = 0, const Dual& b = {}) {
    Dual f(value);
    for (int i = 0; i < variables; ++i) {
      if (by_a != 0 && a.derivatives[i] != 0) f.derivatives[i] += by_a * a.derivatives[i];
      if (by_b != 0 && b.derivatives[i] != 0) f.derivatives[i] += by_b * b.derivatives[i];
    }
    return f;
  }

  friend Dual operator-(const Dual& a) { return chain(-a.value, -1, a); }
  friend Dual operator+(const Dual& a, const Dual& b) { return chain(a.value + b.value, 1, a, 1, b); }
  friend Dual operator-(const Dual& a, const Dual& b) { return chain(a.value - b.value, 1, a, -1, b); }
  friend Dual operator*(const Dual& a, const Dual& b) { return chain(a.value * b.value, b.value, a, a.value, b); }
  friend Dual operator/(const Dual& a, const Dual& b) {
    const double ratio = a.value / b.value;
    return chain(ratio, 1 / b.value, a, -ratio / b.value, b);
  }
  Dual& operator+=(const Dual& b) { return *this = *this + b; }
  Dual& operator-=(const Dual& b) { return *this = *this - b; }
  Dual& operator*=(const Dual& b) { return *this = *this * b; }
  Dual& operator/=(const Dual& b) { return *this = *this / b; }

  friend bool operator==(const Dual& a, const Dual& b) { return a.value == b.value; }
  friend std::partial_ordering operator<=>(const Dual& a, const Dual& b) { return a.value <=> b.value; }

  friend Dual abs(const Dual& a) { return a.value < 0 ? -a : a; }
  friend Dual min(const Dual& a, const Dual& b) { return b.value < a.value ? b : a; }
  friend Dual max(const Dual& a, const Dual& b) { return b.value > a.value ? b : a; }
  friend Dual sqrt(const Dual& a) { return chain(std::sqrt(a.value), 0.5 / std::sqrt(a.value), a); }
  friend Dual cbrt(const Dual& a) { return chain(std::cbrt(a.value), std::cbrt(a.value) / (3 * a.value), a); }
  friend Dual exp(const Dual& a) { return chain(std::exp(a.value), std::exp(a.value), a); }
  friend Dual log(const Dual& a) { return chain(std::log(a.value), 1 / a.value, a); }
  friend Dual tanh(const Dual& a) { return chain(std::tanh(a.value), std::pow(std::cosh(a.value), -2), a); }
  friend Dual atan(const Dual& a) { return chain(std::atan(a.value), 1 / (1 + a.value * a.value), a); }
  friend Dual asinh(const Dual& a) { return chain(std::asinh(a.value), 1 / std::hypot(1, a.value), a); }
  friend Dual erf(const Dual& a) {
    return chain(std::erf(a.value), 2 * std::numbers::inv_sqrtpi * std::exp(-a.value * a.value), a);
  }
  friend Dual pow(const Dual& a, const Dual& b) {
    const double power = std::pow(a.value, b.value);
    return chain(power, b.value * std::pow(a.value, b.value - 1), a, power * std::log(a.value), b);
  }
};

}  // namespace highz::functionals
