// Short-range interactions g(ωr₁₂)/r₁₂, and their multipoles on a mesh:
//
//     g(ωr₁₂)/r₁₂ = Σ_k V_k(r, r′) P_k(cos θ),    V_k = (2k + 1)/(2rr′) ∫ g(ωr₁₂) P_k(cos θ) dr₁₂.
//
// The integral runs from |r − r′| to r + r′. Gauss's rule does it to round-off for any k and ω, whereas the closed
// forms lose their digits where ωr is small.
#pragma once

#include <vector>

#include "highz/core/team.hpp"
#include "highz/radial/mesh.hpp"

namespace highz::radial {

struct ShortRange {
  enum class Form {
    erfc,    ///< g(x) = erfc x
    yukawa,  ///< g(x) = e⁻ˣ
  };
  Form form;
  /// In 1/bohr.
  double omega;

  bool operator==(const ShortRange&) const = default;
};

class ShortRangeMultipoles {
 public:
  /// The nodes of an element, with both of its edges.
  static constexpr int nodes = Mesh::order + 1;

  /// ∫∫ f_i(r′) V_k(r, r′) f_j(r) over r′ < r, for the Lagrange polynomials f_i of the inner element and f_j of the
  /// outer one. The row is i + nodes·j, and the column is k. The tiles and their transposes add up to the operator.
  struct Tile {
    /// The first node of each element.
    Index inner, outer;
    Matrix multipoles;
    /// The same for V_k − ω ∂V_k/∂ω, which is how an energy changes when all lengths shrink.
    Matrix scaling;
  };

  /// Each member of the team keeps a share of the tiles.
  ShortRangeMultipoles(Mesh mesh, ShortRange interaction, int max_order, Team team = {});

  const Mesh& mesh() const { return mesh_; }
  int max_order() const { return max_order_; }
  const std::vector<Tile>& own_tiles() const { return tiles_; }

  /// ∫ V_k(r, r′) n(r′) dr′ for r > 0. It is a collective call.
  Array potential(int k, const Array& n) const;

 private:
  Mesh mesh_;
  int max_order_;
  Team team_;
  std::vector<Tile> tiles_;
};

}  // namespace highz::radial
