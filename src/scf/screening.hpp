// The electrons screen any change of their potential, more strongly the heavier the atom. Allowing for that in the
// random-phase approximation makes each step of the iteration nearly a Newton step, at every Z.
#pragma once

#include "highz/core/linear_algebra.hpp"
#include "highz/radial/multipoles.hpp"
#include "response.hpp"

namespace highz::scf {

class Screening {
 public:
  /// With a response for each channel.
  Screening(const radial::Multipoles& coulomb, std::vector<Response> responses);

  const Response& response(Index channel) const { return responses_[channel]; }

  /// δv = (1 − f_H χ)⁻¹ bare, with a column per channel.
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
