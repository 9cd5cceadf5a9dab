// The parameters with which y^W and x^u best follow the exact enhancement factors inside the 1s shell.
#pragma once

#include <vector>

#include "highz/observables/ingredient_error.hpp"

namespace highz::fit {

using observables::IngredientError;

double mean_error(const std::vector<IngredientError>& atoms, const functionals::Screening& screening);

struct ScreeningFit {
  functionals::Screening screening;
  /// The error still falls at the edge of the search: 10⁻³ < a^{1/(1+b)} < 1000, 10⁻⁴ < b < 10, 0.2 < β < 5.
  bool at_bound = false;
};

/// Minimises the mean error over the atoms, downhill from `start`, over a and b and, if asked, β.
ScreeningFit fit_screening(const std::vector<IngredientError>& atoms, const functionals::Screening& start,
                           bool fit_beta);

}  // namespace highz::fit
