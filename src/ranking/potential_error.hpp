// The error of a functional's potential on one system,
//
//     min_c ∫ ρ |v_F − v − c| d³r  /  min_c ∫ ρ |v − c| d³r.
//
// A potential is defined only up to a constant, and the best one is the median. A constant potential has the error 1.
// The first power keeps the integral finite for v_F ∝ 1/r² at a nucleus, which the square would not.
#pragma once

#include "benchmark.hpp"

namespace highz::ranking {

/// `exact` is v on the points of the profile, which is unpolarised. Throws InputError if the functional has no
/// potential, and ConvergenceError if that is not finite or cannot be integrated. A finite difference of
/// the energy must confirm the values, which it does not if delta functions lie between them.
double potential_error(const NamedFunctional& functional, const density::Profile& profile, const Array& exact);

}  // namespace highz::ranking
