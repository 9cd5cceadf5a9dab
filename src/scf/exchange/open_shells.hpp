// What open shells add to the exchange energy of the spherical ensemble: Σ c F^k(a, b) + Σ c G^k(a, b).
#pragma once

#include "highz/radial/multipoles.hpp"
#include "scf/channel.hpp"

namespace highz::scf {

/// For orbitals that each hold one spin: the Slater integrals that turn the ensemble into the average over the
/// determinants of each shell and spin. No electron then interacts with itself.
std::vector<atom::SlaterIntegral> self_interaction_correction(const std::vector<Orbital>& orbitals);

/// A channel's Slater integrals. Constructing it is a collective call, which gives each process the few orbitals
/// involved.
class OpenShells {
 public:
  OpenShells(const radial::Multipoles& coulomb, const Channel& channel);

  /// Adds their part to exchange_action.
  void add_action(Matrix& action) const;

  /// Their second derivative by the angle of a rotation between two levels that are not full.
  double curvature(Index a, Index b) const;

 private:
  Index column(Index level) const;

  const radial::Multipoles& coulomb_;
  const Channel& channel_;
  /// The levels that are not full or have an integral, and their orbitals.
  std::vector<Index> levels_;
  Matrix p_;
};

}  // namespace highz::scf
