// The dielectric preconditioner. Electrons screen any change of their potential, more strongly the heavier the atom. In
// the random-phase approximation, with their response χ and the Hartree kernel f_H, a bare change becomes
//
//     δv = (1 − f_H χ)⁻¹ δv_bare.
//
// Allowing for that makes each step of the iteration nearly a Newton step, at every Z.
// Ho, Ihm and Joannopoulos, Phys. Rev. B 25, 4260 (1982).
#pragma once

#include "highz/core/linear_algebra.hpp"
#include "highz/radial/multipoles.hpp"
#include "scf/response.hpp"

namespace highz::scf {

class Dielectric {
 public:
  /// With a response for each channel.
  Dielectric(const radial::Multipoles& coulomb, std::vector<Response> responses);

  const std::vector<Response>& responses() const { return responses_; }

  /// δv, with a column per channel.
  Matrix screened(const Matrix& bare) const;

 private:
  std::vector<Response> responses_;
  Array weights_;
  /// The Hartree potential of each spline's response.
  Matrix induced_;
  /// −χ + χ f_H χ among the splines, scaled on both sides to a unit diagonal.
  Vector scale_;
  LinearSolver solve_;
};

}  // namespace highz::scf
