// Exact exchange with the optimized effective potential: the local v_x that makes the Hartree–Fock energy stationary.
// Replacing v_x by the exchange operator must leave the density unchanged to first order,
//
//     Σ_a q_a P_a δP_a = 0,    (h − ε_a) δP_a = −(v_x P_a − X_a),  with both sides orthogonal to P_a,
//
// where X_a is the action of exchange (fock.hpp). The constant in v_x follows from ⟨v_x⟩ = ⟨P|X⟩ for the highest
// occupied orbital. v_x is the KLI potential, which has its sharp features and its tail, plus a correction in splines.
// The splines vanish where the density ends, which fits the condition on the outermost orbital (kli.hpp).
//
// Sharp and Horton, Phys. Rev. 90, 317 (1953). Talman and Shadwick, Phys. Rev. A 14, 36 (1976).
// The orbital shifts δP_a: Kümmel and Perdew, Phys. Rev. Lett. 90, 043004 (2003).
#pragma once

#include "highz/core/linear_algebra.hpp"
#include "scf/terms/kli.hpp"

namespace highz::scf {

class Oep : public Term {
 public:
  /// Takes one Newton step for the correction. The response may be that of a nearby potential: it affects how fast
  /// repeated steps converge, and not where.
  Contribution operator()(const Electrons& electrons) const override;

  /// With more splines the 16 nodes of an element no longer tell them apart, and with fewer the energy suffers.
  Traits traits() const override { return {.exact_exchange = true, .splines_per_element = 6}; }
  std::shared_ptr<Term> stand_in(double strength) const override { return std::make_shared<Kli>(strength); }
  void use(const std::vector<Response>& responses) override;
  Review review(const Electrons& electrons, const Energies& energy) const override;

 private:
  /// Finds the change of the potential that causes a given change of one channel's density.
  class InverseResponse {
   public:
    explicit InverseResponse(const Response& response);

    /// `shift` and the density of one `orbital` are times the weights of the mesh. The result has the given mean over
    /// that orbital.
    Array operator()(const Vector& shift, const Vector& orbital, double mean) const;

   private:
    const Matrix& splines_;
    Vector scale_, constant_;
    LinearSolver solve_;
  };

  std::vector<InverseResponse> inverse_responses_;
};

}  // namespace highz::scf
