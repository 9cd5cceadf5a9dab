// The neutral Thomas–Fermi atom. Its potential is −Zφ(x)/r, with r = bx/Z^{1/3}, b = (9π²/128)^{1/3} and
//
//     φ″ = φ^{3/2}/√x,   φ(0) = 1,   φ(∞) = 0.
#pragma once

#include "highz/density/profile.hpp"

namespace highz::papers {

/// The coefficient of Z² in the total energy, which is due to the innermost shells.
inline constexpr double scott_coefficient = 0.5;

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
  /// The density of the atom with this Z, which may be huge. Its τ is that of the uniform gas plus τ^W.
  density::Profile profile(double z) const;

 private:
  /// On points that lie evenly in ln x. The slope is xφ′/φ.
  Array x_, phi_, slope_;
};

}  // namespace highz::papers
