// Orbital-free atoms: the energy is minimised over spherical, unpolarised densities with a given number of electrons.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "highz/scf/solve.hpp"
#include "orbital_free/log_density.hpp"
#include "orbital_free/model.hpp"

namespace highz::orbital_free {

/// Of the reduced gradient at the nucleus.
inline constexpr double cusp_tolerance = 1e-5;

enum class Outcome {
  minimum,      ///< the second variation is positive, and finer meshes give the same numbers
  saddle,       ///< the Euler equation has a solution, but its second variation is not positive
  collapse,     ///< the energy is unbounded below
  not_smooth,   ///< steps, kinks or ripples lower the energy of a smooth density
  unbound,      ///< the nucleus does not hold all the electrons
  undefined,    ///< the functional is not finite on an atom's density
  unconverged,  ///< none of these could be shown
};

/// One or two words, for a table.
std::string_view name_of(Outcome outcome);

/// A solution of the Euler equation, δE/δρ = μ.
struct Solution {
  LogDensity density;
  scf::Energies energy;
  double chemical_potential = 0;
  /// For a local functional, where the density ends, if it does.
  std::optional<double> edge = {};
};

struct Result {
  Outcome outcome;
  /// The lowest first; empty unless the outcome is a minimum.
  std::vector<Solution> minima = {};
  /// A sentence on what was found instead of a minimum, or on why the minimum is only a local one; otherwise empty.
  std::string explanation = {};
  int iterations = 0;
};

struct Options {
  /// Multiplies the number of intervals of the last mesh.
  double refinement = 1;
  /// Called after each step. It may throw to stop the calculation.
  std::function<void(int iteration)> on_iteration = {};
};

Result minimize(const Model& model, const Options& options = {});

}  // namespace highz::orbital_free
