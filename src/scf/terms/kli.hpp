// Exact exchange with the local potential of Krieger, Li and Iafrate, an approximation to the OEP:
//
//     v_x = Σ_a q_a P_a (X_a + c_a P_a) / n,    c_a = ⟨P_a|v_x|P_a⟩ − ⟨P_a|X_a⟩,
//
// where X_a is the action of exchange (fock.hpp) and n = Σ q_a P_a². The highest occupied orbital has no constant c_a,
// so that v_x tends to −1/r. The part with X_a alone is Slater's potential, and the rest is a row of steps.
//
// In a heavy atom a compact shell of high l can be the highest. It then takes the density over only far out, or never
// on the mesh, and its condition shifts the potential of the whole atom by several hartree. The iteration would jump by
// that much whenever two levels cross. So it sets c_a = 0 for the orbital that has the tail of the density, and the
// constant between the two is added at the end.
//
// Krieger, Li and Iafrate, Phys. Rev. A 45, 101 (1992).
#pragma once

#include "scf/terms/term.hpp"

namespace highz::scf {

/// The level that has most of the density at the end of the atom. It is nearly always the highest.
Index outermost_level(const Channel& channel);

/// What a local exchange potential lacks for the condition ⟨v_x⟩ = ⟨P|X⟩ on the highest orbital.
double missing_constant(const radial::Mesh& mesh, const Channel& channel, const Matrix& action, const Array& v_x);

/// With c_a = 0 for the outermost level. `action` is exchange_action of the channel.
Array kli_potential(const radial::Multipoles& coulomb, const Channel& channel, const Matrix& action);

class Kli : public Term {
 public:
  explicit Kli(double fraction = 1) : fraction_(fraction) {}

  Contribution operator()(const Electrons& electrons) const override;
  Traits traits() const override { return {.exact_exchange = true}; }

 private:
  double fraction_;
};

}  // namespace highz::scf
