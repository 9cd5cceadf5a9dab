// The functional derivative v = δE/δρ of any functional of the density alone, on a spherical density. For a semilocal
// term,
//
//     v = ∂e/∂ρ − ∇·∂e/∂∇ρ + ∇² ∂e/∂∇²ρ.
#pragma once

#include <string>
#include <vector>

#include "local_density.hpp"
#include "spin_partials.hpp"

namespace highz::functionals {

/// Why the functional has no derivative by the density alone, as in "depends on the orbitals ..."; empty if it has one.
std::string why_no_potential(const NamedFunctional& functional);

class Potential {
 public:
  /// Throws InputError if there is no such derivative or the profile is not spherical, and ConvergenceError if a
  /// non-local term is not finite.
  Potential(const NamedFunctional& functional, const density::Profile& profile);

  struct Values {
    /// For each entry of Profile::spins; 0 where that density is negligible.
    std::vector<Array> spins;
    /// If the values are uncertain anywhere but in the far tail, as in "is uncertain by 1e-3 hartree at r = 2".
    std::string remark = {};
  };

  /// At positive radii. It lacks the delta functions that a kink of the functional causes, or its Laplacian term at a
  /// nucleus. `tolerance` is relative, and is that of the derivatives along r. Throws ConvergenceError unless the
  /// values are finite.
  Values operator()(const Array& radii, double tolerance = 1e-8) const;

 private:
  struct Semilocal {
    double weight;
    SpinPartials partials;
  };

  Partials sum_of_partials(const std::vector<SemilocalFields>& spins, std::size_t spin) const;

  radial::Panels panels_;
  double mean_density_;
  std::vector<SmoothDensity> spins_;
  std::vector<Semilocal> semilocal_;
  /// The factors of ρ^{2/3j} in the potential of the Liu–Parr terms, from j = 1.
  std::vector<double> liu_parr_;
  /// r²v of the terms with y^W or x^u on the profile's points, for each spin; empty without such terms.
  std::vector<Array> nonlocal_;
};

}  // namespace highz::functionals
