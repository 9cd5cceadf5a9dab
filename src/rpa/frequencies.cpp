#include "rpa/frequencies.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace highz::rpa {
namespace {

/// A difference of this order about the point between the nodes k − 1 and k, or for an even order about node k, scaled
/// so that it keeps a term that alternates. The function is even, and the end of the rule is never reached.
double difference(const Array& values, Index k, int order) {
  double sum = 0, coefficient = std::pow(0.5, order);
  for (int i = 0; i <= order; ++i) {
    const Index node = k - (order + 1) / 2 + i;
    sum += coefficient * values[node < 0 ? -1 - node : node];
    coefficient *= -static_cast<double>(order - i) / (i + 1);
  }
  return sum;
}

/// ln|(ω² − w²)/(ω² + w²)|, whose integral is −πw.
Array singular_part(const Array& omega, double w) {
  return ((omega.square() - w * w) / (omega.square() + w * w)).abs().log();
}

/// The w between the nodes k − 1 and k for which the trace is smoothest without ln|ω² − w²|.
double zero_between(const Array& omega, const Array& trace, Index k) {
  constexpr int order = 5;
  double low = omega[k - 1], high = omega[k];
  for (int pass = 0; pass < 40; ++pass) {
    const double w = (low + high) / 2;
    (difference(trace - (omega.square() - w * w).abs().log(), k, order) > 0 ? low : high) = w;
  }
  return (low + high) / 2;
}

}  // namespace

FrequencyRule FrequencyRule::reaching(double scale, double step, double highest) {
  return {scale, step, static_cast<int>(std::ceil(std::asinh(highest / scale) / step))};
}

Estimate integrate_rings(const FrequencyRule& rule, const Array& trace, const Array& unstable, double inversion) {
  constexpr int order = 8;
  const Array omega = rule.nodes();
  Estimate integral;

  // Where an eigenvalue of 1 − χV passes through zero, the logarithm is singular. That part is integrated exactly.
  Array smooth = trace;
  for (Index k = 1; k + order < rule.count; ++k)
    for (int zeros = std::abs(static_cast<int>(unstable[k] - unstable[k - 1])); zeros > 0; --zeros) {
      const double w = zero_between(omega, smooth, k);
      smooth -= singular_part(omega, w);
      integral.value -= pi * w;
      // The zero is placed to a few hundredths of a step.
      integral.error += 0.1 * rule.step * w;
    }
  const Array terms = rule.weights() * smooth;

  // Beyond the last node the trace falls as ω^(−7/2).
  const double beyond = terms[rule.count - 1] / std::expm1(2.5 * rule.step);
  integral.value += terms.sum() + beyond;
  integral.error += std::abs(beyond);

  // A high difference measures the waves of two steps. The error of the rule is that of one step, which is weaker by
  // e^(−π²/2 step) for a simple pole, and by a few times less for the double poles here.
  const double decay = 4 * std::exp(-pi * pi / (2 * rule.step));
  for (Index k = 0; k + order / 2 < rule.count; ++k)
    integral.error += std::abs(difference(terms, k, order)) * (omega[k] < inversion ? 0.5 : decay);
  return integral;
}

}  // namespace highz::rpa
