// The steps of the orbitals themselves, for a model with a non-local term. With open shells each orbital has its
// own operator, F_a P_a = (h + v) P_a + X_a. The energy is stationary when
//
//     F_a P_a lies in the occupied space,  and  q_a ⟨b|F_a|a⟩ = q_b ⟨a|F_b|b⟩.
//
// The Green's function of a local reference potential turns what is missing into a step, so no non-local operator is
// ever inverted. A process holds all orbitals of an l or none, and so mixes them without the others.
#pragma once

#include "scf/iteration/iteration.hpp"

namespace highz::scf {

/// F_a P_a, which takes the interaction's action over. It sets the levels to ⟨P_a|F_a|P_a⟩.
std::vector<Matrix> fock_actions(const Problem& problem, Channels& channels, Contribution& interaction);

/// The part of F_a P_a outside the occupied space, for each channel. It vanishes for a solution.
std::vector<Matrix> defects(const Problem& problem, Channels channels);

/// The G_a of δE = 2 Σ q_a ⟨δP_a|G_a⟩ for orthonormal orbitals: F_a P_a without the part that no such change feels.
Matrix energy_gradient(const radial::Mesh& mesh, const Channel& channel, Matrix fock);

/// The change of the orbitals that the state's reference predicts from F_a P_a or from G_a, screened.
std::vector<Matrix> newton_steps(const Problem& problem, const State& state, const Dielectric& dielectric,
                                 const std::vector<Matrix>& fock);

/// Diagonalises the operator that the full shells of each l share, which sets their energies. Without Slater integrals
/// of their own, open shells with equal occupations share it too.
void make_canonical(const radial::Mesh& mesh, Channel& channel, const Matrix& fock);

/// The columns of all channels in a row, and the way back.
Vector in_one_vector(const std::vector<Matrix>& parts);
std::vector<Matrix> by_channel(const Channels& channels, const Vector& all);

Vector orbitals_of(const Channels& channels);
/// To the orthonormal orbitals that are nearest to these.
void set_orbitals(const radial::Mesh& mesh, Channels& channels, const Vector& orbitals);

}  // namespace highz::scf
