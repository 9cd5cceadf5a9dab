// Pulay's mixing: the combination of the last inputs whose residual, taken as linear, is smallest.
#pragma once

#include <vector>

#include "highz/core/arrays.hpp"
#include "highz/core/team.hpp"

namespace highz {

struct Trial {
  Vector input, residual;
};

/// Adds the trial to the history, which forgets its oldest, and returns the best combination. The norm is that of
/// weight ∘ residual. The members of a team each pass their own part of the vectors.
Trial pulay_mix(std::vector<Trial>& history, Trial latest, const Vector& weight, const Team& team = {});

}  // namespace highz
