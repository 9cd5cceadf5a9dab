// The multipole kernels V_k(r, r′) = r_<^k / r_>^{k+1} on a mesh.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "highz/radial/kernels.hpp"
#include "highz/radial/mesh.hpp"

namespace highz::radial {

/// Between two elements V_k is smooth and the mesh's quadrature integrates it as it is. Within an element it has a
/// kink, and is replaced by the element's own Green's function of the radial Poisson equation.
/// An element owns the `block` nodes after its inner edge.
class Multipoles {
 public:
  Multipoles(Mesh mesh, int max_order);

  const Mesh& mesh() const { return mesh_; }

  /// ∫ V_k(r, r′) n(r′) dr′.
  Array potential(int k, const Array& n) const;

  /// V_k among the nodes of an element. It is made at first use: most callers need a part of the tiles only.
  using Tile = Eigen::Matrix<double, block, block>;
  const Tile& tile(int k, Index element) const;

 private:
  struct LazyTile {
    std::once_flag made;
    std::unique_ptr<Tile> tile;
  };
  struct Order {
    std::shared_ptr<std::vector<LazyTile>> tiles;
    /// (a/r)^k and (r/b)^k, where a and b are the edges of the node's element.
    Array falling, rising;
  };

  Mesh mesh_;
  std::vector<Order> orders_;
};

}  // namespace highz::radial
