// The exact Pauli potential δT_s/δρ − δT^W/δρ of orbitals in a local potential. It has two forms,
//
//     v_P = (τ − τ^W)/ρ + Σ f (ε_HOMO − ε) |φ|²/ρ = ε_HOMO − v_KS − δT^W/δρ.
//
// The first is stored, since nothing in it cancels at a nucleus. The second checks it.
#pragma once

#include "description.hpp"

namespace highz::observables {

/// v_pauli if both spins have one potential, and v_pauli_up and v_pauli_down if the profile is polarised. The record
/// has v_ks, or one for each spin. It gets a warning if the two forms differ.
void add_pauli_potentials(Record& record, const scf::Solution& solution, const density::Profile& profile);

}  // namespace highz::observables
