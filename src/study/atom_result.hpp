// The solved atoms of a study, as the fits and comparisons see them. Their records are read here and nowhere else.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "highz/density/nucleus.hpp"
#include "highz/scf/solve.hpp"
#include "highz/study/section.hpp"

namespace highz::study {

/// How a method treats exchange.
enum class Exchange {
  none,       ///< the electrons do not interact
  semilocal,  ///< by a functional of the density
  exact,      ///< by the Fock integral over the orbitals
};

Exchange exchange_of(const scf::Options& method);

struct IonizationResult {
  double energy, mean_radius;
  /// Whether the atom or its ion is spin-polarized.
  bool polarized;
};

/// Correlation energies: that of the RPA, and that of RPA+.
struct RpaResult {
  double correlation, plus;
};

struct AtomResult {
  /// Its group in /atoms, such as "Ne_oep".
  std::string label;
  std::string species;
  int z = 0;
  /// The method, the term and the filling.
  scf::Options options;
  /// Whether it belongs to the noble series, with either filling.
  bool noble = false;
  /// Whether it is one of the closed-subshell ground states that the study has found.
  bool ground = false;
  atom::Configuration shells;
  scf::Energies energy;
  /// The LDA exchange energy of its density.
  double lda_exchange = 0;
  /// The energies of the functionals that were evaluated on it, by their definitions; nothing where there is no value.
  std::map<std::string, std::optional<double>> functionals;
  /// Missing if the 1s shell is empty.
  std::optional<density::Cusp> cusp;
  std::optional<IonizationResult> ionization;
  std::optional<RpaResult> rpa;
  /// Whether an empty level lies below the highest occupied one, and whether below an occupied one of its own spin.
  bool empty_below_homo = false, empty_below_own_spin = false;
  /// For its arrays.
  const Record* record = nullptr;

  bool same_method(const AtomResult& other) const {
    return options.method == other.options.method && options.xc == other.options.xc;
  }
};

/// Those of the tasks from atom_task(job) that have a result, in the order of the study.
std::vector<AtomResult> atom_results(const Results& results);

}  // namespace highz::study
