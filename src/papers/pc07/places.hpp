// Functionals in the order of their errors.
#pragma once

#include <vector>

#include "highz/core/arrays.hpp"

namespace highz::papers::pc07 {

struct Contender {
  double error;
  /// Its error on each system, by which two names of one functional are recognised.
  Array system_errors;
};

struct Place {
  /// In the list of contenders.
  std::size_t index;
  int rank;
};

/// Whether two functionals have the same errors on all systems, but for round-off.
bool identical(const Array& system_errors, const Array& others);

/// The contenders with a finite error, by its size. Identical ones share a rank, and the next ranks are left out, as
/// in 1, 2, 2, 4.
std::vector<Place> places(const std::vector<Contender>& contenders);

}  // namespace highz::papers::pc07
