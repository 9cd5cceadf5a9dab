// A spherical density in the neighbourhood of some radii. A potential needs ρ, ρ′ and ∇²ρ there to second order in the
// distance, which is ρ up to its fourth derivative.
#pragma once

#include <array>
#include <vector>

#include "highz/density/profile.hpp"

namespace highz::functionals {

struct SemilocalFields {
  Array rho, gradient, laplacian;
};

/// It is held as y = ρ′/ρ and m = r∇²ρ/ρ, which are smooth at a nucleus and in the tail.
struct LocalDensity {
  Array r;
  /// All that follows is 0 where this is.
  Array rho;
  /// Each with its first and second derivative.
  std::array<Array, 3> y, m;

  /// The distance over which the density changes, and at most r.
  Array length() const;
  /// At the radii r + shift, for some of the points.
  SemilocalFields shifted(const std::vector<Index>& points, const Array& shift) const;
};

/// One spin's fields between the points of a spherical profile.
class SmoothDensity {
 public:
  /// The density counts as 0 up to `floor`.
  SmoothDensity(const radial::Panels& panels, const density::Fields& fields, double floor);

  /// At positive radii. The density is 0 beyond the panels.
  LocalDensity around(const Array& radii) const;

 private:
  radial::Panels panels_;
  double floor_;
  /// On each panel the polynomials are those of ln ρ, y and m, or near a zero of the density those of ρ, ρ′ and r∇²ρ.
  std::vector<bool> logarithmic_;
  /// These three on the points of the panels, and two derivatives of the last.
  Eigen::ArrayXXd values_;
};

}  // namespace highz::functionals
