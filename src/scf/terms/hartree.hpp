// The electrostatic energy of the spherical density, with n = 4πr²ρ:
//
//     E_H = ½ ∫ n v_H dr,    v_H(r) = ∫ n(r′) / max(r, r′) dr′.
//
// Hartree, Proc. Cambridge Philos. Soc. 24, 89 and 111 (1928).
#pragma once

#include "scf/terms/term.hpp"

namespace highz::scf {

class Hartree : public Term {
 public:
  explicit Hartree(double fraction = 1) : fraction_(fraction) {}

  Contribution operator()(const Electrons& electrons) const override {
    const Array n = total_density(electrons.channels);
    const Array v = fraction_ * electrons.coulomb.potential(0, n);
    const double energy = (electrons.mesh().weights() * n * v).sum() / 2;
    return {.energy = {.hartree = energy}, .scaling_derivative = energy, .hartree_potential = v};
  }

 private:
  double fraction_;
};

}  // namespace highz::scf
