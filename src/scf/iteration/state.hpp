// Everything that the iteration carries from one step to the next.
#pragma once

#include <limits>
#include <optional>

#include "highz/core/pulay.hpp"
#include "scf/channel.hpp"

namespace highz::scf {

enum class Stage {
  survey,  ///< a loose solution on a coarse mesh, with the terms' stand-ins, from which the mesh proper is made
  proper,  ///< the method itself
};

/// What has been tried before the present mesh.
struct EarlierAttempts {
  /// How often the iteration has failed and started again.
  int failed_starts = 0;
  /// How many meshes were too short.
  int too_short = 0;
  /// The present mesh has this many times the elements that Options::refinement asks for.
  double refinement = 1;
  /// The steps on the meshes that were too coarse. They do not count towards Options::max_iterations.
  int steps = 0;
  /// The total energy on the last mesh that was too coarse.
  double energy = std::numeric_limits<double>::infinity();
  /// How far the energy has moved from mesh to mesh, in all.
  double drift = 0;
  /// Whether mixing has failed with a rough model, so that its energy is minimised directly.
  bool descends = false;
};

struct Progress {
  Stage stage = Stage::survey;
  int iteration = 0;
  EarlierAttempts earlier;
  /// The smallest residual on this mesh, and the steps since.
  double best_residual = std::numeric_limits<double>::infinity();
  int idle_steps = 0;
  /// The steps on this mesh in which an occupied level was above zero.
  int unbound_steps = 0;
  /// How far from self-consistency the reference orbitals are.
  double reference_residual = std::numeric_limits<double>::infinity();
  /// For a rough model: whether the mesh is final, and what the energy is known to lack on it.
  bool mesh_fits = false;
  double unresolved = 0;
};

struct State : Progress {
  std::vector<double> edges;
  Channels channels;
  /// The electrons' local potential, and the part of it that is Electrons::correction; a column per channel.
  Matrix potential, correction;
  /// The eigenstates, and their potential, whose response preconditions the steps.
  Channels reference;
  Matrix reference_potential;
  std::vector<Trial> history;
};

/// `fingerprint` tells what is being solved.
std::vector<double> pack(const State& state, double fingerprint);
/// Nothing if the numbers are not a whole state with this fingerprint.
std::optional<State> unpack(const std::vector<double>& numbers, double fingerprint);

}  // namespace highz::scf
