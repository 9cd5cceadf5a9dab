// Everything that the iteration carries from one step to the next.
#pragma once

#include <limits>
#include <optional>

#include "channel.hpp"
#include "highz/core/pulay.hpp"
#include "highz/scf/options.hpp"

namespace highz::scf {

enum class Stage {
  survey,  ///< a loose solution on a coarse mesh, from which the mesh proper is made; KLI stands for exact exchange
  exact,   ///< the method itself
};

struct State {
  Stage stage = Stage::survey;
  int iteration = 0;
  std::vector<double> edges;
  Channels channels;
  /// The electrons' local potential, and the part of it that the OEP adds to KLI; a column per channel.
  Matrix potential, correction;
  /// The eigenstates, and their potential, whose response preconditions the steps.
  Channels anchor;
  Matrix anchor_potential;
  double anchor_residual = std::numeric_limits<double>::infinity();
  std::vector<Trial> history;
  /// The smallest residual of this stage, and the steps since.
  double best_residual = std::numeric_limits<double>::infinity();
  int idle_steps = 0;
  /// The steps of this stage in which an occupied level was above zero.
  int unbound_steps = 0;
};

/// What all members of a team have alike, which is enough for a team of any size to go on from. Eigenstates are left
/// out, since they follow from their potential. An iteration `on_orbitals` keeps those, but not their history.
State common_part(const State& state, bool on_orbitals);

/// One member's part of a saved state.
State own_part(State saved, const Division& division, bool on_orbitals);

/// `problem` is a fingerprint of what is being solved.
std::vector<double> pack(const State& state, double problem);
/// Nothing if the numbers are not a whole state of this problem.
std::optional<State> unpack(const std::vector<double>& numbers, double problem);

}  // namespace highz::scf
