// The sum of the ring diagrams for one multipole and one frequency.
//
// V_L = (2L + 1) T⁻¹/(r r′), where T = −d²/dr² + L(L + 1)/r² = CCᵀ is banded. So −χV has the eigenvalues of the
// symmetric A = C⁻¹ S C⁻ᵀ, with S from Response::matrix.
#pragma once

#include <vector>

#include "rpa/green.hpp"

namespace highz::rpa {

/// Applies C⁻¹.
class CoulombRoot {
 public:
  CoulombRoot(const radial::Mesh& mesh, int multipole);

  /// result = C⁻¹ X.
  void apply(const Matrix& x, Matrix& result) const;
  /// The upper triangle of C⁻¹ Xᵀ.
  void apply_to_transpose(const Matrix& x, Matrix& result) const;

 private:
  /// On an element, the result is `inverse` times X there, plus `carry` times the result at the inner edge.
  struct Step {
    Tile inverse;
    Nodes carry;
  };
  std::vector<Step> steps_;
};

struct Rings {
  /// Tr[ln(1 − χV) + χV]; of the logarithm, the real part.
  double trace;
  /// The negative eigenvalues of 1 − χV. There are none unless an empty level lies below an occupied one.
  int unstable;
};

/// Overwrites S and `work`.
Rings ring_sum(const CoulombRoot& coulomb, Matrix& s, Matrix& work);

/// The floating-point operations of that, for a matrix of this size.
double ring_operations(Index size);

struct Polarizability {
  double kohn_sham;  ///< −∫∫ r χ₁ r′
  double screened;   ///< the same with χ₁(1 − Vχ₁)⁻¹
};

/// From S and C of the dipole.
Polarizability polarizability(const radial::Mesh& mesh, const CoulombRoot& coulomb, const Matrix& s);

}  // namespace highz::rpa
