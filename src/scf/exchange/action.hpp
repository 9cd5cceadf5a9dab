// The action of exact exchange on all orbitals at once. The equation is in scf/terms/fock.hpp.
#pragma once

#include "highz/radial/multipoles.hpp"
#include "scf/exchange/presence.hpp"

namespace highz::scf {

/// A column X_a for each own orbital, such that δE_x = 2 Σ q_a ⟨δP_a|X_a⟩ and E_x = ½ Σ q_a ⟨P_a|X_a⟩: that of the
/// spherical ensemble and that of the open shells. Every level must be occupied, and the multipoles must reach twice
/// the highest l.
Matrix exchange_action(const radial::Multipoles& coulomb, const Channel& channel, Reach reach = Reach::everywhere);

double exchange_energy(const radial::Mesh& mesh, const Channel& channel, const Matrix& action);

}  // namespace highz::scf
