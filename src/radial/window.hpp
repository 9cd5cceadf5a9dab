// The part of a mesh on which an orbital is not negligible. In a heavy atom that is less than half of it.
#pragma once

#include "highz/radial/mesh.hpp"

namespace highz::radial {

/// The elements first … end − 1.
struct Window {
  Index first, end;

  Index elements() const { return end - first; }
  Index nodes() const { return elements() * Mesh::order + 1; }
  /// The values on its nodes, from those on all nodes.
  template <class Values>
  auto of(const Values& values) const {
    return values.segment(first * Mesh::order, nodes());
  }
};

/// Outside this window, every state of angular momentum l with a level up to `ceiling` has decayed to round-off.
Window window_below(const Mesh& mesh, const Array& v, int l, double ceiling);

/// For a level at this energy in the innermost well, the node at which a thick barrier ends or the orbital has decayed
/// to round-off. A wall there keeps the level apart from those outside. It is the last node if there is no such place.
Index barrier_wall(const Mesh& mesh, const Array& v, int l, double energy);

/// How far above zero a level can rise while its centrifugal barrier is still thick; zero without such a barrier.
double escape_energy(const Mesh& mesh, const Array& v, int l);

/// Outside this window, no column exceeds `negligible`.
Window window_of(const Eigen::Ref<const Matrix>& columns, double negligible);

}  // namespace highz::radial
