// The radial Green's function G_l(z) = (H_l − z)⁻¹, at the energy ε_a + iω of every occupied shell a at once.
//
// Between two elements it is a product, G(r, r′) = u(r_<) w(r_>), of the solutions that are regular at the centre and
// at the wall. Within an element the Green's function of its interior is added. No empty state is ever computed.
#pragma once

#include <complex>
#include <vector>

#include "highz/radial/kernels.hpp"
#include "rpa/field.hpp"

namespace highz::rpa {

using radial::block;
/// Values on the nodes that an element owns, which are those after its inner edge.
using Nodes = Eigen::Array<double, block, 1>;
using Tile = Eigen::Matrix<double, block, block>;

/// The eigenstates φ_k of H_l within one element, with walls at its edges. They leave only the edges as unknowns.
struct Interior {
  /// The outer edge is no part of the interior, so the last row and the last state are empty.
  Tile states;
  Nodes energy;
  /// ⟨φ_k|H|edge⟩.
  Nodes to_inner, to_outer;
};

/// One for each element.
std::vector<Interior> interiors(const Field& field, int l);

/// K(r, r′) = Σ_a f_a(r) Re G_l′(r, r′; ε_a + iω) f_a(r′) with f = (weight/r) P, over the shells a of one l.
/// It is made a strip at a time, from the centre outwards: the nodes of one element against all nodes up to them.
class GreenProduct {
 public:
  GreenProduct(const Field& field, int l);

  /// Begins anew, at the centre.
  void start(int l_prime, const std::vector<Interior>& interiors, double omega);

  /// Moves on to this element, and writes its strip as `block` rows and a column for each node. Returns the element at
  /// which the written columns begin: those before are negligible. If all are, that is element + 1.
  Index strip(Index element, double* columns);

  /// The floating-point operations of the matrix products so far.
  double operations() const { return operations_; }

 private:
  using Complex = std::complex<double>;
  /// A complex function on an element. An array of them is a real matrix with two columns for each.
  struct Wave {
    Nodes re, im;
  };
  /// At the inner edge of an element: G, u over its value at the outer edge, and the inverse of that for w.
  struct Edge {
    Complex green, inward, outward;
  };

  /// 1/(λ_k − z) for the states of an interior.
  Wave poles(Index shell, Index element) const;
  void solve_edges(Index shell, const Array& potential);
  void carry_outwards(Index shell, Index element);
  void diagonal_tile(Index element, double* tile);
  Index first_coupled(Index element) const;
  void multiply(const radial::Product& product);

  const Field& field_;
  int l_;
  Array energy_;
  /// f for each shell, without the centre.
  Matrix weighted_;
  /// For each element, the first shell that is not negligible there.
  std::vector<Index> first_shell_;

  const std::vector<Interior>* interiors_ = nullptr;
  Array omega_;
  /// By shell and then by edge.
  std::vector<Edge> edges_;
  /// f u on the elements so far, in two columns a shell. Times `scale_`, u is 1 at the edge that has been reached.
  Matrix regular_;
  std::vector<Complex> scale_;
  /// The size of f u on each element with that normalisation; that of f G on this element; and the largest product.
  Eigen::ArrayXXd regular_size_;
  Array irregular_size_, largest_;
  /// On this element, for each shell: the poles; f times the solutions that are 1 at one edge and 0 at the other; the
  /// conjugates of f G(r, edge) for both edges; f u; and the factor that multiplies `regular_`.
  std::vector<Wave> poles_, from_inner_, from_outer_, inner_green_, outer_green_, regular_here_, irregular_;
  Eigen::Matrix<double, block, Eigen::Dynamic> interior_green_;
  double operations_ = 0;
};

}  // namespace highz::rpa
