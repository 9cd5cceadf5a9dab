// The direct minimisation of the energy over the orbitals. Where a meta-GGA is concave in τ, as SCAN is in the tail of
// an s shell, the energy has many saddle points close together, and a search for any stationary point gets caught among
// them. A search that only goes downhill does not.
//
// The steps are those of the limited-memory BFGS method: Nocedal, Math. Comp. 35, 773 (1980).
#pragma once

#include "scf/iteration/iteration.hpp"

namespace highz::scf {

/// Goes on where iterate_orbitals has stopped, with the same reference. It too stops early unless the mesh is known to
/// fit. Throws ConvergenceError.
Contribution descend(const Problem& problem, State& state, const Dielectric& dielectric);

}  // namespace highz::scf
