// The Krieger–Li–Iafrate potential v_x = Σ_a q_a P_a [X_a + (⟨v_x⟩_a − ⟨P_a|X_a⟩) P_a] / n, in which the highest
// occupied orbital has no constant, so that v_x tends to −1/r.
#pragma once

#include "channel.hpp"

namespace highz::scf {

/// `action` is exchange_action of the channel.
Array kli_potential(const radial::Mesh& mesh, const Channel& channel, const Matrix& action);

}  // namespace highz::scf
