#include "radial/window.hpp"

#include <algorithm>
#include <cmath>

namespace highz::radial {
namespace {

/// After this many e-foldings beyond its turning point, an orbital is round-off.
constexpr double full_decay = 40;
/// A barrier of this many holds a level well enough for the way to self-consistency.
constexpr double thick_barrier = 5;

/// The classical motion at one energy.
class Well {
 public:
  Well(const Mesh& mesh, const Array& v, int l, double energy) : mesh_(mesh), v_(v), l_(l), energy_(energy) {}

  /// How far the effective potential is above the energy.
  double height(Index node) const {
    return v_[node] + 0.5 * l_ * (l_ + 1) * mesh_.inverse_r()[node] * mesh_.inverse_r()[node] - energy_;
  }

  /// The node at which ∫ κ dr from the first or last turning point reaches `decay`. Without a well, the mesh's end.
  Index inner_wall(double decay) const { return wall(0, -1, decay); }
  Index outer_wall(double decay) const { return wall(mesh_.size() - 1, 1, decay); }

  /// From the innermost well outwards, until ∫ κ dr reaches `most` or the barrier ends.
  struct Passage {
    Index node;
    double decay = 0;
  };
  Passage through_barrier(double most) const {
    const Index last = mesh_.size() - 1;
    Passage at{1};
    while (at.node < last && height(at.node) > 0) ++at.node;
    while (at.node < last && height(at.node) <= 0) ++at.node;
    for (; at.node < last && height(at.node) > 0 && at.decay < most; ++at.node)
      at.decay += mesh_.weights()[at.node] * std::sqrt(2 * height(at.node));
    return at;
  }

 private:
  Index wall(Index end, Index outwards, double decay) const {
    Index node = end - outwards;
    for (; height(node) > 0; node -= outwards)
      if (node == mesh_.size() - 1 - end + outwards) return end;
    for (; node != end && decay > 0; node += outwards)
      decay -= mesh_.weights()[node] * std::sqrt(2 * std::max(height(node), 0.0));
    return node;
  }

  const Mesh& mesh_;
  const Array& v_;
  int l_;
  double energy_;
};

}  // namespace

Window window_below(const Mesh& mesh, const Array& v, int l, double ceiling) {
  const Well well(mesh, v, l, ceiling);
  return {well.inner_wall(full_decay) / Mesh::order, (well.outer_wall(full_decay) + Mesh::order - 1) / Mesh::order};
}

Index barrier_wall(const Mesh& mesh, const Array& v, int l, double energy) {
  const auto [node, decay] = Well(mesh, v, l, energy).through_barrier(full_decay);
  return decay < thick_barrier ? mesh.size() - 1 : node;
}

double escape_energy(const Mesh& mesh, const Array& v, int l) {
  // At the height of the place where the barrier at zero energy has twice the thickness, about half of that is left.
  const Well well(mesh, v, l, 0);
  const auto [node, decay] = well.through_barrier(2 * thick_barrier);
  return decay < 2 * thick_barrier ? 0 : std::max(well.height(node), 0.0);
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
