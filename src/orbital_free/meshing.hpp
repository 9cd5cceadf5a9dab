// The mesh follows the density, since nothing else is known of the lengths that a functional will give it.
#pragma once

#include "orbital_free/state.hpp"

namespace highz::orbital_free {

/// The widest intervals that are allowed at ascending radii; none means no limit.
struct Widths {
  Array r, width;
};

struct MeshRequest {
  /// The last breakpoint is where ρr³ has fallen to this, times the number of electrons if that is below 1.
  double floor = 0;
  /// For a local functional, the first and the last breakpoint instead.
  double innermost = 0, edge = 0;
  Widths widths = {};
};

/// φ and φ′ at any radii, with a tail that goes on as it began, whether exponentially or as a power. The last intervals
/// are left out, since they bend toward the straight line.
Derivatives continued(const LogDensity& density, const Array& r);

/// The breakpoints for a density.
std::vector<double> mesh_for(const Model& model, const LogDensity& density, const MeshRequest& request);

/// Whether the mesh still ends about where it should, and φ changes by no more than a few units across any interval.
bool mesh_fits(const Model& model, const LogDensity& density, const MeshRequest& request);

/// For each inner breakpoint, the factor by which the intervals must shrink to bring the error of φ to the tolerance.
Array needed_shrinking(const Model& model, const Grid& grid, const State& state, const LogDensity& density,
                       double tolerance);

/// The intervals of a density, each times a factor.
Widths widths_of(const LogDensity& density, const Array& factors);

}  // namespace highz::orbital_free
