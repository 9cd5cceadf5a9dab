#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "highz/atom/terms.hpp"
#include "highz/core/team.hpp"
#include "highz/functionals/enhancement_factor.hpp"
#include "highz/scf/wavefunction.hpp"

namespace highz::scf {

enum class Method {
  oep,    ///< exchange-only optimized effective potential
  kli,    ///< its Krieger–Li–Iafrate approximation
  hf,     ///< Hartree–Fock
  lda,    ///< Slater exchange and VWN5 correlation
  lda_x,  ///< Slater exchange alone
  pbe,
  libxc,  ///< the functionals in Options::xc
  bare,   ///< no interaction between the electrons
};

/// What the solver reports after each iteration.
struct Iteration {
  int number = 0;
  /// The distance from self-consistency, in hartree.
  double residual = 0;
  /// Makes the state from which Options::restart goes on to the same numbers, bit for bit. In a team it is the same on
  /// every member, and a team of any size goes on from it to the same numbers within the tolerance of the iteration.
  std::function<std::vector<double>()> state;
};

struct Options {
  Method method = Method::oep;
  /// For Method::libxc: names and exchange formulas joined by '+'.
  std::string xc;
  /// Unset: polarized for open shells under oep and kli, otherwise restricted.
  std::optional<Spin> spin;
  /// For restricted Hartree–Fock with open shells.
  atom::Term term = atom::Term::ground;
  /// Find the occupations of lowest energy, starting from the given ones.
  bool aufbau = false;
  /// Multiplies the number of elements of the mesh.
  double refinement = 1;
  int max_iterations = 300;
  /// May throw to stop the calculation.
  std::function<void(const Iteration&)> on_iteration;
  /// From Iteration::state of the same problem and options; a state that does not fit is ignored.
  std::vector<double> restart;
  /// Divides the work and the orbitals among its members.
  Team team;
  /// Leaves the solution divided too (Wavefunction::division). Otherwise every member gets all of it in the end.
  bool divided = false;
  /// For Method::libxc: exchange that is added to `xc`, which may then be empty. Each depends on s, p, q and alpha
  /// alone, and gives its derivatives.
  std::vector<functionals::EnhancementFactor> factors;
  /// Minimise a density functional among smooth local potentials, with this many splines for each factor e of the
  /// radius. Unset: only a functional that is not linear in ∇²ρ is minimised in that way, with a default number.
  std::optional<double> smooth_potential;
};

}  // namespace highz::scf
