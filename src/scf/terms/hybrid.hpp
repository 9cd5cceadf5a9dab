// The exact exchange in a hybrid functional. Its interaction is a part of Coulomb's, and short-range ones:
//
//     α/r₁₂ + β g(ωr₁₂)/r₁₂,    with g = erfc or g(x) = e⁻ˣ.
//
// Each is a term like that of fock.hpp, with the multipoles of its own interaction. An open shell is the spherical
// ensemble that the semilocal part sees: its electrons are spread evenly over the orbitals of each spin.
//
// Becke, J. Chem. Phys. 98, 5648 (1993). Yanai, Tew and Handy, Chem. Phys. Lett. 393, 51 (2004). The orbitals obey the
// generalised Kohn–Sham equation of Seidl, Görling, Vogl, Majewski and Levy, Phys. Rev. B 53, 3764 (1996).
#pragma once

#include <optional>

#include "functionals/exact_exchange.hpp"
#include "scf/model.hpp"
#include "scf/terms/fock.hpp"

namespace highz::scf {

class EnsembleFock : public Fock {
 public:
  using Fock::Fock;

  Traits traits() const override { return {.nonlocal = true, .ensemble_exchange = true}; }
};

class ShortRangeFock : public Term {
 public:
  ShortRangeFock(double fraction, radial::ShortRange interaction) : fraction_(fraction), interaction_(interaction) {}

  Contribution operator()(const Electrons& electrons) const override;
  Traits traits() const override { return {.nonlocal = true, .ensemble_exchange = true, .short_range_kernels = 1}; }
  /// The exchange of the uniform gas with the same interaction.
  std::shared_ptr<Term> stand_in(double strength) const override;

 private:
  double fraction_;
  radial::ShortRange interaction_;
  /// For the mesh of the last call.
  mutable std::optional<radial::ShortRangeMultipoles> multipoles_;
};

/// The model with a term for each part of the exact exchange.
Model with_exact_exchange(Model model, const functionals::ExactExchange& exchange);

}  // namespace highz::scf
