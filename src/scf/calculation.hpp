// The states from which the iteration begins on each mesh, and the problem that it solves there.
#pragma once

#include <optional>
#include <vector>

#include "scf/iteration/iteration.hpp"

namespace highz::scf {

class Calculation {
 public:
  /// The arguments must outlive it.
  Calculation(const atom::Atom& atom, const Options& options);

  /// Options::restart, if it fits.
  std::optional<State> saved_state() const;

  /// The number of ways to start an atom. Each is tried if those before it have failed.
  int starts() const { return static_cast<int>(starts_.size()); }
  /// The beginning of an atom's survey, from the Thomas–Fermi model.
  State first_state(int start) const;
  /// The beginning of a survey from any guess at the electrons' potential.
  State first_state(const radial::Mesh& mesh, const Array& guess) const;

  /// Runs an atom's survey, and returns the beginning of the method proper.
  State surveyed(State state) const;
  /// The beginning of the method proper, on the mesh that the state's potential calls for with levels up to `highest`.
  State on_adapted_mesh(State from, double highest) const;

  /// For the state's stage, on its mesh.
  Problem problem(const State& state, const Array& background = {}) const;

 private:
  struct Start {
    /// Of the terms' stand-ins. With 0 there is no survey, and the Thomas–Fermi potential serves as it is.
    double strength;
    /// As in Problem, for the method proper.
    double renew_response_above;
    /// As for thomas_fermi_potential.
    bool overbind = true;
  };

  std::vector<Start> ways_to_start() const;
  atom::Atom first_filling() const;
  bool is_nonlocal_anion() const { return model_.traits().nonlocal && atom_.electrons() > atom_.z; }
  Model survey_model(const Start& start) const;
  double fingerprint() const;

  const atom::Atom& atom_;
  const Options& options_;
  Model model_;
  std::vector<Start> starts_;
};

/// The beginning of the method proper, on the survey's own mesh.
State on_same_mesh(State survey);

}  // namespace highz::scf
