#include "radial/window.hpp"

#include <algorithm>
#include <cmath>

namespace highz::radial {
namespace {

/// The e-foldings of an orbital between its turning point and a wall, by the WKB formula ∫ κ dr.
constexpr double decay_to_wall = 40;

double effective_potential(const Mesh& mesh, const Array& v, int l, Index node) {
  return v[node] + 0.5 * l * (l + 1) * mesh.inverse_r()[node] * mesh.inverse_r()[node];
}

}  // namespace

Window window_below(const Mesh& mesh, const Array& v, int l, double ceiling) {
  const auto height = [&](Index node) { return effective_potential(mesh, v, l, node) - ceiling; };
  const Index last = mesh.size() - 1;
  Index inner = 1;
  while (inner < last && height(inner) > 0) ++inner;
  if (inner == last) return {0, mesh.elements()};
  Index outer = last - 1;
  while (height(outer) > 0) --outer;

  const auto wall = [&](Index node, Index step, Index limit) {
    for (double decay = 0; node != limit && decay < decay_to_wall; node += step)
      decay += mesh.weights()[node] * std::sqrt(2 * std::max(height(node), 0.0));
    return node;
  };
  return {wall(inner, -1, 0) / Mesh::order, (wall(outer, 1, last) + Mesh::order - 1) / Mesh::order};
}

double escape_energy(const Mesh& mesh, const Array& v, int l) {
  const Index wall = window_below(mesh, v, l, 0).end;
  return wall == mesh.elements() ? 0 : effective_potential(mesh, v, l, wall * Mesh::order);
}

Window window_of(const Eigen::Ref<const Matrix>& columns, double negligible) {
  const auto is_empty = [&](Index e) {
    return columns.middleRows<Mesh::order>(e * Mesh::order).cwiseAbs().maxCoeff() <= negligible;
  };
  Window window{0, columns.rows() / Mesh::order};
  while (window.elements() > 1 && is_empty(window.end - 1)) --window.end;
  while (window.elements() > 1 && is_empty(window.first)) ++window.first;
  return window;
}

}  // namespace highz::radial
