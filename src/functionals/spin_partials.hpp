// The first partial derivatives of any semilocal term of the density alone, by the fields of one spin.
#pragma once

#include <functional>
#include <vector>

#include "local_density.hpp"
#include "partials.hpp"

namespace highz::functionals {

/// `spins` holds the total, or spin up and down. Partials::energy is left empty.
using SpinPartials = std::function<Partials(const std::vector<SemilocalFields>& spins, std::size_t spin)>;

/// Whether the term depends on the orbitals through τ.
bool depends_on_tau(const Term& term);

/// For a factor of s, p and q, and a functional of libxc without τ or with that of a model. It leaves out the weight.
SpinPartials spin_partials(const Term& term, bool polarized, double electrons);

}  // namespace highz::functionals
