// A quantity along a series of atoms, and the coefficients of its expansion for Z → ∞.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "fit/expansion.hpp"
#include "highz/functionals/registry.hpp"
#include "papers/z_range.hpp"
#include "study/atom_result.hpp"

namespace highz::papers {

/// Atoms of one method, by ascending Z.
using Atoms = std::vector<study::AtomResult>;

Array column(const Atoms& atoms, const std::function<double(const study::AtomResult&)>& quantity);

/// The ground states of each method whose electrons interact. The series that reaches furthest comes first; of equals,
/// the longest, and then one with exact exchange.
std::vector<Atoms> ground_series_in(const Atoms& atoms, const ZRange& range);

/// The standard ones, and then those of the table's key "functionals". Throws InputError if one is not of this kind.
std::vector<functionals::NamedFunctional> fitted_functionals(functionals::Kind kind,
                                                             const std::vector<std::string>& standard,
                                                             const study::Settings& settings);

/// Of the exchange or correlation energy over Z: the leading terms, and then those that the outermost subshells add.
fit::Expansion per_electron_expansion(std::vector<fit::Term> leading, double period);

struct Coefficient {
  std::string name, meaning;
  /// Stored beside the result. No fit sees it.
  std::optional<double> analytic = {};
};

struct Limit {
  /// What is fitted, such as "E/Z^(7/3)", and its units.
  std::string quantity, units;
  Array z, data;
  /// The leading ones of the fit.
  std::vector<Coefficient> coefficients;
  fit::ExpansionFit fit;
};

/// A group for each coefficient, with its value and errors. The first also gets the data and the curve.
void add_limit(study::Record& record, const Limit& limit);

/// Such groups as a table for the screen. Each number has as many decimals as show two digits of its error.
class LimitRows {
 public:
  /// Adds nothing for null.
  void add(const std::string& name, const study::Record* limit);
  study::Record table() const;

 private:
  std::vector<std::string> names_, values_, errors_, analytic_;
};

}  // namespace highz::papers
