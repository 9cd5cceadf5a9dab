// Eigenstates below zero, each solved for only where it is not negligible.
#pragma once

#include "highz/radial/eigenstates.hpp"
#include "radial/window.hpp"

namespace highz::radial {

/// As eigenstates(), within window_below() and barrier_wall(). A level that rises above zero behind a thick centrifugal
/// barrier stays inside as a resonance, and so moves smoothly with the potential.
/// The states of `lowest_l` have no inner wall, since they are all the density there is at the centre.
/// A column of zeros in `guess` is a state without a guess.
Eigenstates bound_states(const Mesh& mesh, const Array& v, const std::vector<QuantumNumbers>& states,
                         const Eigenstates& guess, int lowest_l);

}  // namespace highz::radial
