// The way from one starting density to a solution that does not depend on the mesh.
#pragma once

#include <optional>
#include <string>

#include "orbital_free/meshing.hpp"
#include "orbital_free/minimize.hpp"
#include "orbital_free/newton.hpp"

namespace highz::orbital_free {

/// With a smaller λ the density ends in a front, which Newton's method moves only by its own width in each step.
/// The search then starts from this λ, and lowers it in stages.
inline constexpr double least_direct_stiffness = 0.02;

/// Why a search has ended without a solution.
struct Failure {
  Outcome outcome = Outcome::unconverged;
  std::string reason;
};

class Search {
 public:
  /// `on_step` is called after each step of Newton's method.
  Search(const Model& model, LogDensity start, Goal goal, std::function<void()> on_step);

  /// Finds the solution roughly, on a coarse mesh. False if it fails.
  bool survey();
  /// Then adapts the mesh, and makes it finer until the results stay the same. False if it fails.
  bool converge(double refinement);

  const LogDensity& density() const { return density_; }
  const Failure& failure() const { return failure_; }
  /// These need a search that has not failed.
  Solution solution() const;
  /// Whether the second variation is positive, on the mesh and for ripples that are finer than it.
  bool stable() const;

 private:
  bool fail(Outcome outcome, std::string reason);
  /// Newton's method on the density's own mesh.
  NewtonResult::End iterate(const Model& model, double tolerance);
  /// Solves, with a new mesh whenever the density has outgrown the old one.
  bool relax(const Model& model, double tolerance);
  /// The same for a local functional, whose edge moves to where the pressure vanishes.
  bool relax_with_edge(double tolerance);
  bool settle(double tolerance);
  void scale_to_virial(const Model& model);

  const Model& model_;
  Goal goal_;
  std::function<void()> on_step_;
  LogDensity density_;
  MeshRequest request_;
  Index most_splines_;
  /// Of the last iterate().
  std::optional<Grid> grid_;
  std::optional<NewtonResult> last_;
  /// The derivative of the pressure per electron at the edge by its radius, and how far that is from where it vanishes.
  double pressure_slope_ = 0, edge_distance_ = 0;
  Failure failure_;
};

/// The Thomas–Fermi atom, with a cusp and a tail unless the functional is local.
LogDensity first_density(const Model& model);

}  // namespace highz::orbital_free
