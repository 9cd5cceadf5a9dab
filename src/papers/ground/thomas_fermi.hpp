// The neutral Thomas–Fermi atom. Its potential is −Zφ(x)/r, with r = bx/Z^{1/3}, b = (9π²/128)^{1/3} and
//
//     φ″ = φ^{3/2}/√x,   φ(0) = 1,   φ(∞) = 0.
#pragma once

#include "highz/core/arrays.hpp"

namespace highz::papers::ground {

class ThomasFermi {
 public:
  ThomasFermi();

  /// The coefficient of Z^{7/3} in the total energy, 3φ′(0)/7b.
  double energy() const;
  /// That of Z^{5/3}: Dirac's exchange energy, and 2/9 of it again, which is Schwinger's quantum correction.
  double dirac_schwinger() const;
  /// The electrons of angular momentum l, over Z^{2/3}, at λ = (l + ½)/Z^{1/3}. There are 2(2l + 1) for each radial
  /// state, and (1/π) ∫ √(2Zφ/r − (l + ½)²/r²) dr such states.
  double occupation(double lambda) const;
  /// The λ beyond which there are none.
  double last_lambda() const;

 private:
  /// On points that lie evenly in ln x.
  Array x_, phi_;
};

}  // namespace highz::papers::ground
