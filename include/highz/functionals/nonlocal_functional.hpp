// Functionals from an enhancement factor with a non-local ingredient (near-nucleus paper, Eq. 49–51 and 53), for
// spherical densities. Polarised ones follow by spin scaling.
#pragma once

#include <functional>
#include <vector>

#include "highz/functionals/dual.hpp"
#include "highz/functionals/enhancement_factor.hpp"
#include "highz/functionals/nonlocal.hpp"

namespace highz::functionals {

/// T_s = ∫ τ^HEG F_s(s, q, y^W).
struct NonlocalKinetic {
  std::function<Dual(Dual s, Dual q, Dual y_w)> factor;
  Screening screening = printed_y_w;
};

/// E_x = ∫ e_x^HEG F_x(s, q, α, x^u).
struct NonlocalExchange {
  std::function<Dual(Dual s, Dual q, Dual alpha, Dual x_u)> factor;
  Screening screening = printed_x_u;
};

/// Arrays are on the profile's points, and 0 where the density is negligible.
struct Variation {
  double energy = 0;
  Array energy_density;
  /// δE/δρ at fixed τ, for each entry of Profile::spins.
  std::vector<Array> by_rho;
  /// δE/δτ at fixed ρ. The generalised Kohn–Sham operator is by_rho − ½ ∇·by_tau ∇. It is 0 without α and x^u.
  std::vector<Array> by_tau;
};

/// The energy and its functional derivatives. Throws InputError unless the profile is spherical, and ConvergenceError
/// if the factor or one of its derivatives is not finite.
Variation variation(const NonlocalKinetic& functional, const density::Profile& profile);
Variation variation(const NonlocalExchange& functional, const density::Profile& profile);
/// The same for a factor of any variables, such as a formula, and for a sum of them.
Variation variation(const EnhancementFactor& factor, const density::Profile& profile);
Variation variation(const std::vector<EnhancementFactor>& factors, const density::Profile& profile);

/// The energy alone, in a third of the time.
double energy(const NonlocalKinetic& functional, const density::Profile& profile);
double energy(const NonlocalExchange& functional, const density::Profile& profile);

}  // namespace highz::functionals
