// Exchange and correlation in the LDA or a GGA. For each spin,
//
//     E_xc = ∫ e(ρ, ρ′) d³r,    v_xc = ∂e/∂ρ − (1/r²) d/dr (r² ∂e/∂ρ′).
//
// Kohn and Sham, Phys. Rev. 140, A1133 (1965). The named formulas for e are those of libxc: Lehtola, Steigemann,
// Oliveira and Marques, SoftwareX 7, 1 (2018).
#pragma once

#include <string_view>
#include <utility>

#include "scf/terms/density_functional.hpp"

namespace highz::scf {

class Semilocal : public Term {
 public:
  explicit Semilocal(DensityFunctional functional) : functional_(std::move(functional)) {}
  Semilocal(std::string_view names, double electrons, const std::vector<functionals::EnhancementFactor>& factors = {})
      : functional_(names, electrons, factors) {}

  Contribution operator()(const Electrons& electrons) const override;
  Traits traits() const override { return {.uses_libxc = functional_.unpolarized().uses_libxc(), .semilocal = true}; }

  /// The nodes of the mesh integrate e only where it is smooth. This integrates it again, with adaptive panels.
  Review review(const Electrons& electrons, const Energies& energy) const override;

 private:
  DensityFunctional functional_;
};

}  // namespace highz::scf
