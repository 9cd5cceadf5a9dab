// Asymptotic expansions fitted to atoms whose Z are irregular:
//
//     value = Σ c_k Z^{p_k} (ln Z)^{0 or 1} + Z^p × a periodic function of Z^{1/3} + a rest of the order Z^p.
//
// The data are exact, so a fit is limited by that rest and by the higher terms, which it cannot tell apart. Instead of
// cutting the series off, it takes each higher coefficient as unknown, and as large as the largest that it finds. What
// the atoms leave open of them enters the errors.
#pragma once

#include <optional>
#include <vector>

#include "highz/core/arrays.hpp"

namespace highz::fit {

/// Z^power, times ln Z if `logarithm` is set.
struct Term {
  double power = 0;
  bool logarithm = false;
};

struct Expansion {
  /// Nothing is assumed about the coefficients of these.
  std::vector<Term> leading;
  /// The terms that follow, until they no longer matter.
  std::vector<Term> higher;
  /// The p above.
  double scatter_power = 0;
  /// In Z^{1/3}; nothing if the values do not oscillate.
  std::optional<double> period = {};
};

struct ExpansionFit {
  Expansion expansion;
  /// The fit uses the rows from this one on.
  Index first = 0;
  /// Those of the leading terms, the higher ones and the oscillation.
  Array coefficients = {};
  /// From the scatter alone. It is correlated, so the jackknife leaves out all atoms of one period at a time.
  Array standard_errors = {};
  /// From the scatter and the higher terms. Of this fit and those that start at twice and four times the Z, the largest
  /// such error counts, with that fit's distance from this one added in quadrature.
  Array errors = {};
  /// The ln Z about which the amplitude of the oscillation drifts.
  double middle_log_z = 0;

  Array smooth(const Array& z) const;
  Array oscillation(const Array& z) const;
};

/// Weighted least squares from that atom on which gives the first coefficient its smallest error. `z` ascends. Nothing
/// if the atoms are too few for an estimate of the error.
std::optional<ExpansionFit> fit_expansion(const Array& z, const Array& values, const Expansion& expansion);

struct Period {
  double value, error;
};

/// The period in Z^{1/3}, between 0.8 and 1.6, that describes the values best. Nothing if the atoms are too few.
std::optional<Period> find_period(const Array& z, const Array& values, const Expansion& expansion);

}  // namespace highz::fit
