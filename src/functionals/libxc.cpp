#include "highz/functionals/libxc.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "exact_exchange.hpp"
#include "finite_libxc.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/enhancement.hpp"

namespace highz::functionals {
namespace {

/// Low enough that the caller's cut-off decides, not libxc's.
constexpr double profile_threshold = 1e-40;

LibxcHandle::Input libxc_input(const std::vector<density::Fields>& spins) {
  const auto count = static_cast<Index>(spins.size());
  const Index size = spins[0].rho.size();
  LibxcHandle::Input input{{count, size}, {2 * count - 1, size}, {count, size}, {count, size}};
  for (Index s = 0; s < count; ++s) {
    input.rho.row(s) = spins[s].rho;
    input.sigma.row(2 * s) = spins[s].sigma();
    input.laplacian.row(s) = spins[s].laplacian;
    input.tau.row(s) = spins[s].tau;
  }
  if (count == 2) input.sigma.row(1) = (spins[0].gradient * spins[1].gradient).rowwise().sum();
  return input;
}

/// For a functional of the number of electrons. A slab has infinitely many, and the energy is infinite if it has no
/// limit.
Array with_own_electrons(Libxc functional, const density::Profile& profile) {
  const auto at = [&](double electrons) {
    functional.parameters["n"] = electrons;
    return semilocal_part(functional, profile);
  };
  if (profile.geometry != density::Geometry::planar) return at(profile.integral(profile.total().rho));
  const Array limit = at(1e48);
  const bool settled = profile.integral((limit - at(1e36)).abs()) <= 1e-6 * profile.integral(limit.abs());
  return settled ? limit : Array::Constant(profile.size(), std::numeric_limits<double>::infinity());
}

}  // namespace

Array Libxc::operator()(const density::Profile& profile) const {
  if (is_libxc_hybrid(name))
    throw InputError(text::quote(name) + " is a hybrid, whose exact exchange only functionals::parse() adds");
  return semilocal_part(*this, profile);
}

Array semilocal_part(const Libxc& functional, const density::Profile& profile) {
  const LibxcHandle handle(functional.name, false);
  if (handle.takes_electron_number() && !functional.parameters.contains("n"))
    return with_own_electrons(functional, profile);
  if (handle.kind() != Kind::kinetic || handle.family() == LibxcHandle::Family::lda)
    return FiniteLibxc(functional, profile.polarized(), profile_threshold).energy(libxc_input(profile.spins));

  // libxc's own spin scaling goes through 1 ± ζ, which loses a channel that is 1e-16 of the other.
  const FiniteLibxc unpolarized(functional, false, profile_threshold);
  Array sum = Array::Zero(profile.size());
  for (density::Fields& fields : spin_scaled(profile)) {
    // libxc clamps |∇ρ|² to 8ρτ even where τ is not an ingredient.
    fields.tau = (fields.rho > 0).select(fields.sigma() / fields.rho, 0.0);
    sum += unpolarized.energy(libxc_input({fields}));
  }
  return sum / static_cast<double>(profile.spins.size());
}

}  // namespace highz::functionals
