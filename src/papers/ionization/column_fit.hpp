// The limit Z → ∞ of a property of the outermost electron, down one column of the Madelung table.
#pragma once

#include <optional>

#include "highz/core/arrays.hpp"

namespace highz::papers {

/// Between its core and its valence shell, a heavy atom has the potential −A r⁻⁴ (1 + ε r^{−σ} + …), with ε ∝ Z^{−σ/3},
/// and the valence shell feels Z only through that. This is σ/3. In Thomas–Fermi theory σ is Sommerfeld's 0.772;
/// Madelung order fills each l to a Fermi energy of its own, and σ = 0.34975, as docs/reference/large-z-fits.md
/// derives.
inline constexpr double madelung_exponent = 0.1165836;

/// A polynomial in x = Z^{−exponent}.
struct ColumnFit {
  double exponent = madelung_exponent;
  Vector coefficients;
  /// The largest change of the limit with one term more or fewer, or with a shorter range at either end.
  double error = 0;
  /// The fit uses the atoms from this one on.
  Index first = 0;

  double limit() const { return coefficients[0]; }
  Array at(const Array& z) const;
};

/// The atoms ascend in Z, and lie in rows of one parity. Nothing if they are too few to tell the error.
std::optional<ColumnFit> fit_column(const Array& z, const Array& values, double exponent = madelung_exponent);

}  // namespace highz::papers
