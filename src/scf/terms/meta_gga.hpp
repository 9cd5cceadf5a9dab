// Exchange and correlation in a meta-GGA, in the generalised Kohn–Sham scheme. For each spin,
//
//     E_xc = ∫ e(ρ, ρ′, ∇²ρ, τ) d³r,    X φ = [∂e/∂ρ − ∇·∂e/∂∇ρ + ∇² ∂e/∂∇²ρ] φ − ½ ∇·(∂e/∂τ ∇φ).
//
// X is applied in the weak form, on more points than the mesh has nodes (gauss_points.hpp).
//
// Wherever e is concave in ∇²ρ, a ripple of wave number k in the density lowers the energy as k⁴, and raises the
// kinetic energy only as k². The energy then has no minimum, and it is minimised among smooth local potentials instead.
//
// Neumann, Nobes and Handy, Mol. Phys. 87, 1 (1996).
#pragma once

#include "scf/terms/gauss_points.hpp"

namespace highz::scf {

class MetaGga : public Term {
 public:
  explicit MetaGga(DensityFunctional functional);

  Contribution operator()(const Electrons& electrons) const override;
  Traits traits() const override;
  /// The LDA, with as much exchange and correlation as this functional has for the uniform gas.
  std::shared_ptr<Term> stand_in(double strength) const override;
  /// Integrates e again, with adaptive panels.
  Review review(const Electrons& electrons, const Energies& energy) const override;

 private:
  GaussPoints points_on(const radial::Mesh& mesh) const;
  /// Says where e is most concave in ∇²ρ; empty if it is nowhere.
  std::string concavity(const Electrons& electrons) const;

  DensityFunctional functional_;
  bool linear_in_laplacian_;
};

/// The term of an LDA, a GGA or a meta-GGA, whichever the functional is.
std::shared_ptr<Term> term_of(DensityFunctional functional);

}  // namespace highz::scf
