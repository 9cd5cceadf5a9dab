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

/// How far above zero a level of angular momentum l can rise before it leaves its well for the outer wall of
/// window_below(…, 0). It is zero if that wall is the end of the mesh.
double escape_energy(const Mesh& mesh, const Array& v, int l);

/// Outside this window, no column exceeds `negligible`.
Window window_of(const Eigen::Ref<const Matrix>& columns, double negligible);

}  // namespace highz::radial
