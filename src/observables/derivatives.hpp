// What is stored about the derivatives of a functional on a spherical density.
#pragma once

#include "description.hpp"
#include "highz/functionals/registry.hpp"

namespace highz::observables {

/// The hidden group that says, for each functional without a derivative by the density alone, why it has none.
inline constexpr const char* no_potential_group = "no_potential";

/// potential/<name>, or no_potential/<name> in its place. A formula of τ has potential_at_fixed_tau/<name> and
/// tau_potential/<name>. For a polarised density these groups come twice, with "_up" and "_down". Returns what falls
/// short, as in "has a relative error of ...", and throws ConvergenceError if a derivative is not finite.
std::string add_derivatives(Record& on_mesh, const density::Profile& profile,
                            const functionals::NamedFunctional& named);

}  // namespace highz::observables
