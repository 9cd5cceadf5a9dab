// A functional's enhancement factor at a nucleus.
#pragma once

#include "highz/functionals/functional.hpp"

namespace highz::ranking {

/// The energy density of the uniform gas, from the density.
using UniformGas = Array (*)(const Array& rho);

/// The limit for r → 0 of e(r)/e^HEG(r) in an unpolarised atom of nuclear charge z, or infinity if it grows without
/// bound, as a term in q does. Throws ConvergenceError if it does neither.
double factor_at_nucleus(const functionals::Functional& functional, const density::Profile& atom, double z,
                         UniformGas uniform);

}  // namespace highz::ranking
