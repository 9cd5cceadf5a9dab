// A density with its energy, and the first and second variations of that energy.
#pragma once

#include <optional>

#include "highz/scf/solve.hpp"
#include "orbital_free/log_density.hpp"
#include "orbital_free/model.hpp"

namespace highz::orbital_free {

/// Where ρr³ is lower than this, a formula may overflow or lose its digits without harm to any result.
inline constexpr double negligible_electrons = 1e-12;

/// Arrays are on the points of the grid.
struct State {
  State(const Model& model, const Grid& grid, Vector coefficients);

  Vector coefficients;
  Derivatives phi;
  Array rho;
  /// ∇²ρ/ρ.
  Array laplacian;
  /// The electrons at each point.
  Array charge;
  LocalEnergy e;
  Array hartree_potential;
  /// Of the nucleus and the electrons together.
  Array electrostatic_potential;
  /// The I_j.
  Array liu_parr_integrals;
  scf::Energies energy;
  /// The densest point at which the functional is not finite, unless there is none outside the negligible tail.
  std::optional<Index> undefined_at;
};

/// What the terms of Liu and Parr add to e for a small change of the density, Σ j C_j I_j^{j−1} ρ^{1+2/3j}, with its
/// two derivatives by ρ.
Derivatives liu_parr_locally(const Model& model, const State& state, const Array& rho);

/// ∂E/∂c_i, for the coefficients of φ.
Vector energy_gradient(const Model& model, const Grid& grid, const State& state);

/// The second variation δ²E for the changes δρ = ρB_i.
Matrix second_variation(const Model& model, const Grid& grid, const State& state);

/// What ∂²(E − μN)/∂c_i∂c_j has beyond that, ∫ (δE/δρ − μ) ρB_iB_j d³r. It vanishes at a solution.
Matrix residual_curvature(const Model& model, const Grid& grid, const State& state, double mu);

/// A positive definite matrix that is locally of the size of the second variation.
Matrix damping_metric(const Grid& grid, const State& state);

/// The change of E − μN. It is summed from the changes at each point, so the energy of the core, which may be 1e14
/// times that of the outer electrons, adds no round-off where the core stays as it is.
double change_of_energy(const Model& model, const Grid& grid, const State& from, const State& to, double mu);

/// dE/dγ for the density γ³ρ(γr), at γ = 1. By the virial theorem it vanishes at a solution.
double scaling_derivative(const Model& model, const Grid& grid, const State& state);

/// How much a change of φ matters at each point: 1 inside the atom, and less where few electrons lie further out.
Array importance(const Model& model, const Grid& grid, const State& state);

}  // namespace highz::orbital_free
