// The integral over imaginary frequencies.
//
// The integrand is even in ω, and singular at ω = ±iΩ for every excitation energy Ω. With ω = ω₀ sinh t all of those
// above ω₀ lie at Im t = π/2, however many decades they span, and the midpoint rule in t has an error of e^(−π²/step).
#pragma once

#include "highz/core/arrays.hpp"

namespace highz::rpa {

struct FrequencyRule {
  /// ω₀.
  double scale;
  double step;
  int count;

  /// The rule that goes on to `highest`.
  static FrequencyRule reaching(double scale, double step, double highest);

  Array nodes() const { return scale * steps().sinh(); }
  Array weights() const { return scale * step * steps().cosh(); }
  Array steps() const { return step * Array::LinSpaced(count, 0.5, count - 0.5); }
};

struct Estimate {
  double value = 0;
  double error = 0;
};

/// ∫₀^∞ dω of Rings::trace, from its values and Rings::unstable at the nodes. Below the frequency `inversion`, the
/// integrand may be singular near the real axis; see Gap::inversion.
Estimate integrate_rings(const FrequencyRule& rule, const Array& trace, const Array& unstable, double inversion);

}  // namespace highz::rpa
