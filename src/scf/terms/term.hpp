// A term is one part of the electrons' interaction. From the orbitals it gives its energy, and its part of the
// Hamiltonian: a local potential v, an action X_a on each orbital, or both, such that
//
//     δE = 2 Σ_a q_a ⟨δP_a | v P_a + X_a⟩,
//
// where q_a electrons occupy the radial function P_a. A method is a list of terms (scf/methods.cpp).
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "highz/radial/multipoles.hpp"
#include "highz/scf/solve.hpp"
#include "scf/channel.hpp"
#include "scf/response.hpp"

namespace highz::scf {

/// What a term is evaluated on.
struct Electrons {
  const radial::Multipoles& coulomb;
  const Channels& channels;
  /// Only for a term with Traits::splines_per_element, with a column per channel: the whole local potential whose
  /// eigenstates the orbitals are, and the part of it that the term has found so far.
  Matrix potential = {}, correction = {};

  const radial::Mesh& mesh() const { return coulomb.mesh(); }
};

/// What a term gives. It leaves empty what it does not have. Functions of r are given on the nodes of the mesh.
struct Contribution {
  Energies energy;
  /// dE/dλ at λ = 1 for the scaled orbitals √λ P(λr), which the virial theorem needs. A term whose potential is not the
  /// derivative of its energy leaves it unset, and the theorem is then not checked.
  std::optional<double> scaling_derivative;
  /// The local potential: the electrostatic part, and the rest with a column per channel.
  Array hartree_potential;
  Matrix xc_potential;
  /// For each channel, a column X_a per orbital.
  std::vector<Matrix> action;
  /// How Electrons::correction should change. It is included in xc_potential.
  Matrix correction_step;
  /// For each channel, a constant that is added to the potential and to the levels once they have converged.
  Array final_constant;
};

/// What the solver must know of a term beforehand.
struct Traits {
  /// The energy is that of determinants: no electron repels itself, and open shells follow Hund's rules.
  bool exact_exchange = false;
  /// The term has an action, so the orbitals are not eigenstates of a local potential.
  bool nonlocal = false;
  /// Above zero for a term that expands a part of its potential in the splines of the Response.
  int splines_per_element = 0;
  /// Stored results then depend on its version.
  bool uses_libxc = false;
  /// The term has a part of the exact exchange of the spherical ensemble, as hybrids do.
  bool ensemble_exchange = false;
  /// The short-range interactions whose multipoles the term keeps.
  int short_range_kernels = 0;
  /// The energy is the integral of a formula, and so only as good as its quadrature.
  bool semilocal = false;
  /// The term gives the orbitals narrow features. They cannot be foreseen, so the mesh is split where they turn up.
  bool rough = false;
  /// Above zero if the energy is minimised among smooth local potentials alone, as Options::smooth_potential says.
  /// A model with such a term is local, whatever actions its terms have.
  double smooth_potential = 0;
};

/// A term's second look at converged orbitals.
struct Review {
  /// What a more accurate evaluation adds to the energy.
  Energies correction;
  /// Why the energy must be confirmed on a finer mesh; empty if it need not be.
  std::string doubt;
  /// For Solution::remark.
  std::string remark = {};
};

/// Most terms define operator() alone.
class Term {
 public:
  virtual ~Term() = default;

  virtual Contribution operator()(const Electrons& electrons) const = 0;

  virtual Traits traits() const { return {}; }
  /// A cheaper term with a local potential, times `strength`, to stand in during the survey. Null if the term will do.
  virtual std::shared_ptr<Term> stand_in(double /*strength*/) const { return nullptr; }
  /// Receives each new response of the channels, which lives until the next.
  virtual void use(const std::vector<Response>& /*responses*/) {}
  /// May throw ConvergenceError.
  virtual Review review(const Electrons& /*electrons*/, const Energies& /*energy*/) const { return {}; }
};

}  // namespace highz::scf
