// What a functional is, and its integral over a profile.
#pragma once

#include <cmath>
#include <functional>
#include <string>

#include "highz/density/ingredients.hpp"

namespace highz::functionals {

/// Takes a profile to an energy per volume on its points, which is zero wherever the density is.
using Functional = std::function<Array(const density::Profile&)>;

struct Accuracy {
  /// A spin channel counts as empty below this fraction of the mean density.
  double cutoff = density::default_cutoff;
  /// The panels of a spherical or planar profile are halved until the error of each is below this fraction of ∫|e|.
  double tolerance = 1e-9;
};

/// The energy per volume on the profile's points. It is not finite where the functional is not.
Array energy_density(const Functional& functional, const density::Profile& profile, const Accuracy& accuracy = {});

/// The integral of an energy density, or why there is none.
struct Integral {
  enum class Outcome {
    converged,    ///< to Accuracy::tolerance
    approximate,  ///< only to `error`, which is at most 1e-5 of ∫|e|
    unconverged,  ///< the quadrature does not settle, and there is no value
    undefined,    ///< the functional is not a number somewhere in the density, and there is no value
    divergent,    ///< in the tail, at a hard wall or at a pole; the value is infinity
  };
  Outcome outcome;
  double value;
  /// An estimate for a spherical or planar profile; otherwise 0.
  double error = 0;
  /// Unless the integral has converged or diverges, what went wrong, as in "is not finite where the density is 0.02".
  std::string remark = {};
};

Integral integrate(const Functional& functional, const density::Profile& profile, const Accuracy& accuracy = {});

/// The value of integrate(): infinity if it diverges. Throws ConvergenceError if there is no value.
double energy(const Functional& functional, const density::Profile& profile, const Accuracy& accuracy = {});

/// Whether a result of energy() stands for a divergent integral.
inline bool divergent(double energy) { return !std::isfinite(energy); }

}  // namespace highz::functionals
