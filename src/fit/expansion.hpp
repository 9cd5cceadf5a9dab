// Asymptotic expansions fitted to atoms whose Z are irregular:
//
//     value = Σ c_k Z^{p_k} (ln Z)^{0 or 1} + Z^p × a periodic function of Z^{1/3} + a rest of the order Z^p.
//
// The data are exact, so a fit is limited by that rest and by the terms that it lacks. Its errors account for both.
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

/// The sine and the cosine of 2π × harmonic × Z^{1/3}/period. With ln Z as a factor they let the amplitude drift.
struct Wave {
  int harmonic = 1;
  bool logarithm = false;
};

struct Expansion {
  /// A fit keeps the first few, and tries the next two to find its error.
  std::vector<Term> terms;
  Index fewest_terms = 1;
  /// The p above.
  double scatter_power = 0;
  /// Nothing if the values do not oscillate.
  std::optional<double> period = {};
};

/// The terms and waves that a fit has kept, and the first row that it uses.
struct Ansatz {
  std::vector<Term> terms;
  std::vector<Wave> waves;
  double scatter_power = 0, period = 1;
  Index first = 0;
};

struct ExpansionFit : Ansatz {
  /// Those of the terms, and then two for each wave.
  Array coefficients;
  /// From the scatter alone. It is correlated, so the jackknife leaves out all atoms of one period at a time.
  Array standard_errors;
  /// For each term: the largest distance, with its standard error added in quadrature, of a fit that has one or two
  /// more terms or that starts at twice or four times the Z.
  Array errors;

  Array smooth(const Array& z) const;
  Array oscillation(const Array& z) const;
};

/// Weighted least squares, with the number of terms and the lightest atom that give the first coefficient its smallest
/// error. `z` ascends. Nothing if the atoms are too few for an estimate of the error.
std::optional<ExpansionFit> fit_expansion(const Array& z, const Array& values, const Expansion& expansion);

struct Period {
  double value, error;
};

/// The period in Z^{1/3}, between 0.8 and 1.6, that describes the values best. Nothing if the atoms are too few.
std::optional<Period> find_period(const Array& z, const Array& values, const Expansion& expansion);

}  // namespace highz::fit
