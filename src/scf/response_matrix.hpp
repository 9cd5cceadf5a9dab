// The response of independent electrons among all nodes of the mesh, δn(r) = ∫ χ(r, r′) δv(r′) dr′, with
//
//     χ(r, r′) = −2 Σ_a q_a P_a(r) G_a(r, r′) P_a(r′),
//
// where G_a is the Green's function of h − ε_a outside the orbital P_a. Between two elements, each G_a is a short sum
// of products of a function of r and one of r′. The sum over orbitals is then a matrix product.
#pragma once

#include <span>

#include "scf/exchange/tiles.hpp"
#include "scf/sternheimer.hpp"

namespace highz::scf {

class ResponseMatrix {
 public:
  /// Sums over the own orbitals of a channel that holds eigenstates of the potential v.
  ResponseMatrix(const radial::Mesh& mesh, const Array& v, const Channel& channel);

  /// δn for each column δv. It is quick if every element has a few neighbouring columns that are not zero.
  Matrix operator*(const Matrix& changes);

 private:
  struct Factors;
  void add_within_elements(const Sternheimer& equation, Index column, Factors& factors);
  void add_between_elements(Factors& factors);
  double* tile(Index inner, Index outer) { return tiles_.at(outer * (outer + 1) / 2 + inner); }

  const radial::Mesh& mesh_;
  /// For each pair of elements inner ≤ outer, χ among their first `block` nodes.
  Strips tiles_;
};

}  // namespace highz::scf
