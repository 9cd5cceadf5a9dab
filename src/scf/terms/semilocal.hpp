// Exchange and correlation in the LDA or a GGA. For each spin,
//
//     E_xc = ∫ e(ρ, ρ′) d³r,    v_xc = ∂e/∂ρ − (1/r²) d/dr (r² ∂e/∂ρ′).
//
// Kohn and Sham, Phys. Rev. 140, A1133 (1965). The named formulas for e are those of libxc: Lehtola, Steigemann,
// Oliveira and Marques, SoftwareX 7, 1 (2018).
#pragma once

#include <string_view>

#include "highz/functionals/kohn_sham.hpp"
#include "scf/terms/term.hpp"

namespace highz::scf {

class Semilocal : public Term {
 public:
  /// Names and formulas joined by '+', plus `factors`. A few functionals depend on the number of electrons. Throws
  /// InputError.
  Semilocal(std::string_view names, double electrons, const std::vector<functionals::EnhancementFactor>& factors = {})
      : unpolarized_(names, factors, false, electrons), polarized_(names, factors, true, electrons) {}

  Contribution operator()(const Electrons& electrons) const override;
  Traits traits() const override { return {.uses_libxc = unpolarized_.uses_libxc(), .semilocal = true}; }

  /// The nodes of the mesh integrate e only where it is smooth. This integrates it again, with adaptive panels.
  Review review(const Electrons& electrons, const Energies& energy) const override;

 private:
  const functionals::KohnShamFunctional& functional(const Channels& channels) const {
    return channels.size() == 1 ? unpolarized_ : polarized_;
  }

  functionals::KohnShamFunctional unpolarized_, polarized_;
};

}  // namespace highz::scf
