// How well y^W and x^u follow the exact enhancement factors inside the 1s shell.
#pragma once

#include "highz/functionals/nonlocal.hpp"

namespace highz::observables {

enum class Ingredient { y_w, x_u };

/// ∫₀^R |F_s − y^W| dr (near-nucleus paper, Eq. 48), or the same for F_x and x^u, in bohr.
class IngredientError {
 public:
  /// For x^u the profile must have e_x.
  IngredientError(Ingredient ingredient, density::Profile profile, double r_1s);

  double operator()(const functionals::Screening& screening) const { return deviations(screening).lpNorm<1>(); }

  /// The terms of the integral, with their signs.
  Vector deviations(const functionals::Screening& screening) const;

 private:
  Ingredient ingredient_;
  density::Profile profile_;
  double r_1s_;
  Array exact_;
};

}  // namespace highz::observables
