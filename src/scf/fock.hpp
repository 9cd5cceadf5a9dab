// Exact exchange of a spherical ensemble, for all orbitals at once:
//     (K P_a)(r) = −Σ_b f_b Σ_k (l_a l_b k; 0 0 0)² P_b(r) ∫ V_k(r, r′) P_b(r′) P_a(r′) dr′,
// where f_b electrons of one spin occupy shell b.
#pragma once

#include "channel.hpp"
#include "highz/radial/multipoles.hpp"

namespace highz::scf {

/// A column X_a for each own orbital, such that δE_x = 2 Σ q_a ⟨δP_a|X_a⟩ and E_x = ½ Σ q_a ⟨P_a|X_a⟩: K P_a and the
/// terms of the open shells. Every level must be occupied, and the multipoles must reach twice the highest l.
Matrix exchange_action(const radial::Multipoles& coulomb, const Channel& channel);

double exchange_energy(const radial::Mesh& mesh, const Channel& channel, const Matrix& action);

/// The floating-point operations in the matrix products of exchange_action.
double exchange_operations(const radial::Multipoles& coulomb, const Channel& channel);

}  // namespace highz::scf
