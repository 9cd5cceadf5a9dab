// The benchmark of the PC07 paper: what is measured on each system, and the tables made of that.
#pragma once

#include <string>
#include <vector>

#include "highz/functionals/pc07.hpp"
#include "highz/study/model_task.hpp"

namespace highz::papers::pc07 {

using record::Record;
using study::Model;

/// The groups "functionals" and, except for a surface, "tau_error" (∫|τ_F − τ|/∫τ) for the named kinetic functionals.
void add_kinetic_scores(Record& record, const Model& system, const std::vector<std::string>& names);

/// The group "switch": how the Thomas–Fermi energy is distributed over z = F_M − F_W between 0 and 1, which is all
/// that PC07's energy needs to follow a and b. `weights` gives those of the system's integrals on a refined profile.
void add_switch_spectrum(Record& record, const density::Profile& profile,
                         const std::function<Array(const density::Profile&)>& weights);

/// The group "xc": exchange and correlation in TPSS, LL-TPSS (with and without spin scaling), PBE and LDA.
void add_xc_energies(Record& record, const density::Profile& profile);

/// The records of the systems in Eq. 19.
struct Benchmark {
  std::vector<const Record*> atoms, clusters, surfaces;
  /// N of the liquid drop.
  double drop_electrons = 8;
};

/// Mean absolute relative errors of the kinetic energy; infinite where a functional diverges.
struct Errors {
  double atoms, clusters, liquid_drop;

  /// Eq. 19.
  double combined() const { return atoms / 2 + clusters / 4 + liquid_drop / 4; }
};

Errors errors(const Benchmark& benchmark, const std::string& functional);

/// The columns of Table I.
std::vector<std::string> table_functionals();

/// Table I.
Record error_table(const Benchmark& benchmark);

/// The a and b that minimise Eq. 19, and the best a for each of several b.
Record fit(const Benchmark& systems);

/// LL-TPSS against TPSS on the atoms.
Record laplacian_level_table(const Benchmark& benchmark);

/// The functionals in the order of Eq. 19, of the error of τ and, if there is a heavy atom, of its error.
/// Identical functionals share a rank.
Record ranking(const Benchmark& systems, const Record* heavy, const std::vector<std::string>& names);

/// The switch and the enhancement factors as functions of their arguments (Figs. 1, 2 and 13).
Record curves();

}  // namespace highz::papers::pc07
