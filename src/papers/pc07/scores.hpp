// What the benchmark knows of its systems, as the tables, the fit and the ranking use it.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "highz/papers/pc07.hpp"

namespace highz::papers::pc07 {

struct XcEnergy {
  double exchange = 0, correlation = 0;

  double total() const { return exchange + correlation; }
};

/// Of an atom, a cluster or a surface. Energies of a surface are per area.
struct Scores {
  /// The kinetic energy of the orbitals.
  double exact = 0;
  double electrons = 0;
  /// The Wigner–Seitz radius of jellium.
  double rs = 0;
  /// By the name of the functional, unless it diverges.
  std::map<std::string, double> energies, tau_errors;
  /// The Thomas–Fermi energy in each bin of switch_arguments().
  Array switch_weights;
  /// Of an atom.
  XcEnergy tpss, ll_tpss, ll_tpss_unscaled;

  /// Each is infinity where the functional diverges.
  double energy(const std::string& functional) const;
  double tau_error(const std::string& functional) const;
  double relative_error(const std::string& functional) const { return energy(functional) / exact - 1; }
};

/// Reads back what add_kinetic_scores(), add_switch_spectrum() and add_xc_energies() have stored.
Scores stored_scores(const Record& system);

struct BenchmarkScores {
  std::vector<Scores> atoms, clusters, surfaces;
  double drop_electrons = 0;
};

BenchmarkScores stored_scores(const Benchmark& benchmark);

/// The values of z = F_M − F_W on which add_switch_spectrum() gathers the energy.
Array switch_arguments();

/// The part of add_xc_energies() that Scores::tpss and Scores::ll_tpss need.
void add_tpss_energies(Record& record, const density::Profile& profile);

using Measure = std::function<double(const Scores&)>;

double mean(const std::vector<Scores>& systems, const Measure& measure);

/// `energy` gives the functional's energy of a system; `bulk` is the functional itself, for the uniform gas.
Errors errors(const BenchmarkScores& benchmark, const functionals::Functional& bulk, const Measure& energy);
Errors errors(const BenchmarkScores& benchmark, const std::string& functional);

/// ∫|τ_F − τ|/∫τ of a finite system.
double tau_error(const functionals::Functional& functional, const density::Profile& profile);

/// The mean of the atoms' mean and the clusters' mean of that.
double mean_tau_error(const BenchmarkScores& benchmark, const std::string& functional);

/// A table of the three mean errors and Eq. 19, with a row for each name.
Record error_rows(const BenchmarkScores& benchmark, const std::vector<std::string>& names);

/// The atoms on which LL-TPSS is compared with TPSS. For one electron TPSS has no correlation, so no relative error.
inline bool has_correlation(const Scores& atom) { return atom.electrons > 1; }

/// What the tables call these functionals.
std::vector<std::string> result_names(std::vector<std::string> texts);

}  // namespace highz::papers::pc07
