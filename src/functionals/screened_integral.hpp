// What y^W and x^u have in common: for an unpolarised spherical density, both are a local factor times
//     I(r) = ∫ d³r′ f(r′) u^{p−2} exp(−c(r′) u^γ),   u = |r − r′|,   c = prefactor · f^i α^j.
#pragma once

#include "highz/functionals/nonlocal.hpp"
#include "screened_kernel.hpp"

namespace highz::functionals {

class ScreenedIntegral {
 public:
  /// f = τ^W, for y^W. `floor` is the density below which there is no source.
  static ScreenedIntegral kinetic(const radial::Panels& panels, const density::Fields& fields, double floor,
                                  const Screening& screening);
  /// f = ρ, for x^u.
  static ScreenedIntegral exchange(const radial::Panels& panels, const density::Fields& fields, double floor,
                                   const Screening& screening);

  Array operator()(const Array& radii) const;

  /// On the points of the panels.
  struct Derivatives {
    Array by_f;
    /// 0 where α = 0, which no change of a one-orbital density moves.
    Array by_alpha;
  };

  /// The functional derivatives of ∫ g I d³r, at fixed g.
  Derivatives derivatives(const Array& g) const;

 private:
  struct Form {
    int p;
    double gamma, prefactor, f_power, alpha_power;
  };

  ScreenedIntegral(radial::Panels panels, Form form, Array f, Array alpha);
  Decay decay(double f, double alpha) const;
  /// One quadrature for each radius.
  Array integrals(const ScreenedKernel& kernel, const Array& radii) const;

  radial::Panels panels_;
  Form form_;
  Array f_, alpha_;
  std::vector<Decay> decays_;
};

/// Throws InputError for parameters outside their range.
void check_screening(const Screening& screening);

/// The same, and for a profile that is not spherical.
void check_screened(const density::Profile& profile, const Screening& screening);

}  // namespace highz::functionals
