// Fits that minimise a sum of absolute values.
#pragma once

#include <functional>

#include "highz/core/arrays.hpp"

namespace highz::fit {

/// The x between `lower` and `upper` that minimises Σ |deviations(x)|, downhill from `start`, for deviations that are
/// smooth in x and parameters of order one. Throws ConvergenceError.
Array least_absolute_deviations(const std::function<Vector(const Array&)>& deviations, const Array& start,
                                const Array& lower, const Array& upper);

}  // namespace highz::fit
