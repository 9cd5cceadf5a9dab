// A meta-GGA gives the orbitals narrow features, wherever τ or ρ′ passes through a switch of its formula. The mesh
// cannot foresee them, so its elements are halved where they turn up.
//
// To find out where, all elements are halved on trial. The orbitals then have a defect f_a = (F − ε_a) P_a, and within
// each old element the new freedom would gain the energy Σ q_a ⟨f_a|T⁻¹|f_a⟩, with the kinetic operator T. The terms
// are evaluated on the halved mesh too, so this measures the error of their quadrature as well as that of the basis.
#pragma once

#include <functional>

#include "scf/iteration/iteration.hpp"

namespace highz::scf {

/// Iterates on the orbitals and splits elements, until the mesh is fine enough for the promised accuracy. The orbitals
/// are then nearly converged. Throws ConvergenceError, with the energy that was reached if no mesh is fine enough.
void fit_mesh(const std::function<Problem(const State&)>& problem_of, State& state);

}  // namespace highz::scf
