// The names of version 0.1 for highz/fit/nonlocal.hpp and highz/observables/ingredient_error.hpp.
#pragma once

#include "highz/fit/nonlocal.hpp"

namespace highz::study {

using fit::fit_screening;
using fit::mean_error;
using fit::ScreeningFit;
using observables::Ingredient;
using observables::IngredientError;

}  // namespace highz::study
