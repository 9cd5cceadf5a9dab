// What the terms of LDAs, GGAs and meta-GGAs share.
#pragma once

#include "highz/functionals/kohn_sham.hpp"
#include "scf/terms/term.hpp"

namespace highz::scf {

/// A sum of semilocal functionals, for either treatment of spin.
class DensityFunctional {
 public:
  using Input = functionals::KohnShamFunctional::Input;
  using Values = functionals::KohnShamFunctional::Values;

  /// Names and formulas joined by '+', plus `factors`. A few functionals depend on the number of electrons. Throws
  /// InputError.
  DensityFunctional(std::string_view names, double electrons,
                    const std::vector<functionals::EnhancementFactor>& factors = {})
      : unpolarized_(functionals::KohnShamFunctional::semilocal_part(names, factors, false, electrons)),
        polarized_(functionals::KohnShamFunctional::semilocal_part(names, factors, true, electrons)) {}

  /// It also tells what the functional depends on.
  const functionals::KohnShamFunctional& unpolarized() const { return unpolarized_; }

  /// At the radii r. What is not finite is set to zero below the density `tail`; above, it is a ConvergenceError.
  Values at(const Array& r, const Input& input, double tail) const;

  /// The energy, integrated with adaptive panels until each is good to the fraction `precision` of the whole. Throws
  /// ConvergenceError if it diverges, or if its error stays above `tolerance`.
  Energies integrated(const Electrons& electrons, double precision, double tolerance) const;

 private:
  Values operator()(const Input& input) const { return (input.rho.cols() == 1 ? unpolarized_ : polarized_)(input); }

  functionals::KohnShamFunctional unpolarized_, polarized_;
};

/// The potential where the density is lower moves the energy by far less than 1e-12 Ha.
double tail_density(const radial::Mesh& mesh);

/// In the tail of a spin density, ρ′/ρ turns into noise, and many formulas have a potential that grows without bound.
/// So the potential is multiplied by this, which falls from 1 to 0 around the density `tail`.
inline Array above_tail(const Array& rho, double tail) { return rho.square() / (rho.square() + tail * tail); }

}  // namespace highz::scf
