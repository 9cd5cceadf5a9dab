// The fields of the orbitals between the nodes of the mesh, where a meta-GGA is integrated. With R = P/r,
//
//     ρ = Σ q R²/4π,   ρ′ = Σ q R R′/2π,   τ = Σ q [R′² + l(l + 1) R²/r²]/8π,   ∇²ρ = Σ q [R P″/r + R′²]/2π.
//
// P′ may jump from one element to the next. P″ is taken in the weak sense, which includes those jumps.
#pragma once

#include "scf/terms/density_functional.hpp"

namespace highz::scf {

class GaussPoints {
 public:
  /// Each element is cut into `panels` equal parts, and each of those has twice as many points as it has nodes.
  /// Without `laplacian`, that field is zero. The mesh must outlive this.
  GaussPoints(const radial::Mesh& mesh, int panels, bool laplacian);

  const Array& r() const { return r_; }
  /// ∫ f d³r.
  double integral(const Array& f) const { return 4 * pi * (weights_ * r_.square() * f).sum(); }

  DensityFunctional::Input fields(const Channels& channels) const;

  /// The X_a of δE = 2 Σ q_a ⟨δP_a|X_a⟩, from the derivatives of e by the fields of one spin. This is the exact
  /// derivative of the sum over the points, and no derivative of e is differentiated along r.
  Matrix action(const Channel& channel, const DensityFunctional::Values& e, Index spin) const;

 private:
  /// R, R′ and P″/r on one element's points, a column per orbital.
  struct Orbitals {
    Eigen::ArrayXXd value, slope, curvature;
  };
  Orbitals on_element(Index element, const Matrix& p, const Matrix& curvature) const;
  /// P″ on the nodes; empty without the Laplacian.
  Matrix curvature_of(const Matrix& p) const;

  const radial::Mesh& mesh_;
  bool laplacian_;
  /// From the nodes of the element [−1, 1] to the values and the slopes on its points.
  Matrix to_values_, to_slopes_;
  Array r_, weights_;
};

}  // namespace highz::scf
