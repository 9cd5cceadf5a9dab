// Exact exchange as a non-local operator, or a fraction of it:
//
//     E_x = ½ Σ_a q_a ⟨P_a|X_a⟩,
//     X_a(r) = −Σ_b f_b Σ_k (l_a l_b k; 0 0 0)² P_b(r) ∫ r_<^k / r_>^{k+1} P_b(r′) P_a(r′) dr′ + open shells,
//
// where f_b electrons of one spin occupy shell b. The sums are done in scf/exchange.
//
// Fock, Z. Phys. 61, 126 (1930). Froese Fischer, The Hartree–Fock Method for Atoms (Wiley, 1977).
#pragma once

#include "scf/exchange/action.hpp"
#include "scf/terms/kli.hpp"

namespace highz::scf {

class Fock : public Term {
 public:
  explicit Fock(double fraction = 1) : fraction_(fraction) {}

  Contribution operator()(const Electrons& electrons) const override {
    Contribution result;
    for (const Channel& channel : electrons.channels) {
      Matrix& action = result.action.emplace_back(exchange_action(electrons.coulomb, channel));
      action *= fraction_;
      result.energy.exchange += exchange_energy(electrons.mesh(), channel, action);
    }
    result.scaling_derivative = result.energy.exchange;
    return result;
  }

  Traits traits() const override { return {.exact_exchange = true, .nonlocal = true}; }
  std::shared_ptr<Term> stand_in(double strength) const override { return std::make_shared<Kli>(strength * fraction_); }

 private:
  double fraction_;
};

}  // namespace highz::scf
