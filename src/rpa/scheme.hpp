// How finely the RPA is resolved, and the order of its samples.
#pragma once

#include <algorithm>

#include "rpa/field.hpp"

namespace highz::rpa {

struct Resolution {
  ElementSize element;
  /// Of the frequency rule.
  double step;
  /// The last frequency, over Z². The 1s shell, which alone responds there, matters less in a heavy atom.
  double last_frequency;
};

/// Within the periodic table the error is about 1e-6, and beyond it about 1e-5.
inline Resolution resolution_for(double electrons) {
  if (electrons <= 118) return {.element = {.phase = 3.6, .width = 0.43}, .step = 0.5, .last_frequency = 300};
  return {.element = {.phase = 4.8, .width = 0.62}, .step = 0.7, .last_frequency = 10};
}

/// With an empty level below an occupied one, the integrand has poles near the path, and the step is at most this.
inline constexpr double step_with_inversion = 0.5;

/// The elements of the coarse mesh are this many times as large.
inline constexpr double coarser = 1.4;

/// From twice the largest angular momentum on, the terms follow their asymptotic series, which is fitted to the last
/// few.
inline int last_multipole(int angular_momentum) { return std::max(2 * angular_momentum + 8, 12); }

/// The response is held for as many multipoles at a time as fit into this.
inline constexpr double response_bytes = 1.5e9;

inline int multipoles_at_a_time(Index elements, int l_max) {
  const double each = 8.0 * 16 * 16 * static_cast<double>(elements * (elements + 1)) / 2;
  const int passes = static_cast<int>(each * (l_max + 1) / response_bytes) + 1;
  return (l_max + passes) / passes;
}

/// The samples are every frequency on the fine mesh; every second one on the coarse mesh, since only the small
/// difference is needed; and the dipole alone at zero frequency.
struct SampleOrder {
  int frequencies;

  int first_coarse() const { return frequencies; }
  int last() const { return frequencies + (frequencies + 1) / 2; }
  bool is_coarse(int sample) const { return sample >= first_coarse() && sample < last(); }
  bool is_static(int sample) const { return sample == last(); }
  int node(int sample) const { return is_coarse(sample) ? 2 * (sample - first_coarse()) : sample; }
};

}  // namespace highz::rpa
