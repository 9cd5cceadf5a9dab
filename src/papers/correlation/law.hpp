// The correlation energy of neutral atoms for Z → ∞,
//
//     E_c = −A Z ln Z + B Z + ….
//
// The dense electron gas fixes A.
#pragma once

#include <numbers>
#include <optional>
#include <string>

#include "highz/functionals/registry.hpp"
#include "papers/limits.hpp"
#include "papers/thomas_fermi.hpp"

namespace highz::papers::correlation {

inline constexpr double exact_a = 2 * (1 - std::numbers::ln2) / (3 * pi * pi);
/// The estimate for the full correlation energy by Burke, Cancio, Gould and Pittalis, arXiv 1602.08546.
inline constexpr double published_b = 0.037;

/// What is known without the atoms. No fit sees it.
struct Analytic {
  std::optional<double> a, b;

  /// B is defined with the exact A, so a functional with another one has none.
  bool has_exact_a() const;
};

/// From the functional's energy on the Thomas–Fermi density. Nothing if it has no value there.
Analytic analytic_limits(const functionals::Functional& functional, const ThomasFermi& theory);

/// One kind of correlation energy along a series of atoms.
struct Energies {
  Array z, correlation;

  /// E_c/Z + A ln Z, with the exact A.
  Array beyond_logarithm() const { return correlation / z + exact_a * z.log(); }
};

/// The group A, and if that is the exact one, B. Nothing if the atoms are too few.
std::optional<study::Record> limits_of(const Energies& energies, const Analytic& analytic, const ThomasFermi& theory);

}  // namespace highz::papers::correlation
