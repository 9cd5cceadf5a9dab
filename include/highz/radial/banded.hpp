// The radial Schrödinger operator on a mesh, and its inverse.
#pragma once

#include "highz/radial/kernels.hpp"
#include "highz/radial/mesh.hpp"

namespace highz::radial {

/// `lanes` functions side by side: a row per function, a column per node.
using Batch = Eigen::Array<double, lanes, Eigen::Dynamic>;
/// One number for each function of a batch.
using PerLane = Eigen::Array<double, lanes, 1>;

/// Columns first … first + lanes − 1 as a batch; the last column fills up what is missing.
Batch to_batch(const Matrix& columns, Index first);
/// The way back, for the columns that exist.
void from_batch(const Batch& batch, Matrix& columns, Index first);

/// ∫ ab dr, for functions that are given on whole elements from `first_element` on.
PerLane overlap(const Mesh& mesh, const Batch& a, const Batch& b, Index first_element = 0);

/// ∫ a_i b_j dr for all pairs of columns.
Matrix overlap_matrix(const Mesh& mesh, const Matrix& a, const Matrix& b);

/// l(l + 1)/2r².
Array centrifugal(const Mesh& mesh, int l);

/// −½ P″ for each column; zero at both ends of the mesh.
Matrix kinetic_action(const Mesh& mesh, const Matrix& p);

/// (−½ d²/dr² + u)⁻¹ for a batch of potentials u, on functions that vanish at both ends and wherever u is infinite.
class Resolvent {
 public:
  /// u may cover a part of the mesh only, in whole elements from `first_element` on. Its ends are then the walls.
  Resolvent(const Mesh& mesh, const Batch& u, Index first_element = 0);

  /// Replaces the right-hand sides by the solutions.
  void solve(Batch& values) const;
  /// The number of negative eigenvalues, by Sylvester's law of inertia.
  Eigen::Array<Index, lanes, 1> negative_eigenvalues() const { return (inverse_pivots_ < 0).rowwise().count(); }

  /// The Green's function G, with solve(f)_i = Σ_j G_ij weight_j f_j. Each element holds its first `block` nodes here.
  /// For a node i in an element e and a node j beyond e, G_ij = outward_i × G(outer edge of e, j).
  struct Green {
    Batch outward;
    /// G among the nodes of each element, block × block entries in a row.
    Batch within;
  };
  Green green() const;

 private:
  Batch weights_, inverse_pivots_, factor_;
};

}  // namespace highz::radial
