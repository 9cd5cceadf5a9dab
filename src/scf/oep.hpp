// The optimized effective potential: the local v_x for which replacing it by the true exchange operator leaves the
// density unchanged to first order. It is the KLI potential plus a smooth correction, whose mean over the highest
// occupied orbital vanishes.
#pragma once

#include "highz/core/linear_algebra.hpp"
#include "response.hpp"

namespace highz::scf {

/// Newton's method for the correction. The response, which must outlive it, may be that of a nearby potential: it
/// affects how fast repeated steps converge, not where.
class OepSolver {
 public:
  explicit OepSolver(const Response& response);

  /// The step, given the channel's eigenstates of v and their exchange_action.
  Array step(const radial::Mesh& mesh, const Array& v, const Channel& channel, const Matrix& action, const Array& kli,
             const Array& correction) const;

 private:
  const Matrix& basis_;
  /// The splines' responses span many orders of magnitude; scaled, their matrix χ has a unit diagonal.
  Vector scale_;
  /// A constant potential g has next to no response, but χ − ggᵀ is regular.
  Vector constant_;
  LinearSolver solve_;
};

}  // namespace highz::scf
