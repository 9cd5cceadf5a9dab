// First-order perturbation theory without empty states: the Sternheimer equation (h − ε_a) δP_a = −s_a, for the part
// of the source s_a that is orthogonal to P_a.
#pragma once

#include "highz/radial/banded.hpp"
#include "radial/window.hpp"
#include "scf/channel.hpp"

namespace highz::scf {

/// The equation for the batch of own orbitals that starts at column `first`. They are eigenstates of the potential v.
class Sternheimer {
 public:
  /// Only where the orbitals are not negligible, which is enough for the change of the density.
  Sternheimer(const radial::Mesh& mesh, const Array& v, const Channel& channel, Index first);
  Sternheimer(const radial::Mesh& mesh, const Array& v, const Channel& channel, Index first, radial::Window window);

  /// Every batch here has the nodes of this window.
  radial::Window window() const { return window_; }
  const radial::Batch& orbitals() const { return p_; }
  /// Zero in the lanes beyond the last orbital.
  const radial::PerLane& occupations() const { return occupations_; }
  /// h − ε is singular. Holding δP at zero where P is largest makes it regular, and changes δP only by a multiple of P.
  const radial::Resolvent& resolvent() const { return resolvent_; }

  /// The batch's part of a matrix with a column for each own orbital.
  radial::Batch batch_of(const Matrix& columns) const;
  /// Replaces the sources by −δP.
  void solve(radial::Batch& values) const;

 private:
  radial::Batch pinned(const Array& v, const Channel& channel) const;
  void project(radial::Batch& values) const;

  const radial::Mesh& mesh_;
  Index first_;
  radial::Window window_;
  radial::Batch p_;
  radial::PerLane occupations_ = radial::PerLane::Zero();
  radial::Resolvent resolvent_;
};

}  // namespace highz::scf
