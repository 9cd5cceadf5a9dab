// Newton's method for the Euler equation δE/δρ = μ at a fixed number of electrons, on one mesh.
#pragma once

#include <functional>

#include "orbital_free/state.hpp"

namespace highz::orbital_free {

enum class Goal {
  minimum,     ///< every step lowers the energy, with Levenberg's damping where the second variation is not positive
  stationary,  ///< plain steps, which lead to a saddle as readily
};

struct NewtonOptions {
  Goal goal = Goal::minimum;
  /// For the last change of φ, times its importance. What remains is of the order of its square.
  double tolerance = 1e-6;
  /// Called with the coefficients after each step. It ends the iteration by returning false.
  std::function<bool(const Vector& coefficients)> mesh_fits;
};

struct NewtonResult {
  enum class End { converged, outgrew_mesh, failed };

  End end;
  State state;
  double chemical_potential = 0;
  /// Whether the second variation is positive for every change that keeps the number of electrons.
  bool stable = false;
};

NewtonResult newton(const Model& model, const Grid& grid, const LogDensity& start, const NewtonOptions& options);

}  // namespace highz::orbital_free
