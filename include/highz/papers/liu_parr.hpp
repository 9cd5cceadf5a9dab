// The tables and curves of the Liu–Parr paper (Salazar et al.), from the records of solved atoms.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "highz/functionals/liu_parr.hpp"
#include "highz/record/record.hpp"

namespace highz::papers::liu_parr {

using record::Record;

/// Atoms or ions that are fitted together, with an entry or a row for each.
struct Family {
  std::vector<std::string> species, configurations;
  Array z;
  Array kinetic;     ///< exact
  Matrix integrals;  ///< a column per term
  /// The names of their records; may be empty.
  std::vector<std::string> labels = {};
};

/// From records that hold Z, configuration, energy/kinetic, weight and rho.
Family family(std::vector<std::string> species, const std::vector<const Record*>& atoms, Index terms);

/// What stands in for the integrals in Eq. 18. Without polynomials the integrals stay, which is Eq. 8.
struct StandIns {
  std::string name;
  std::optional<functionals::ZPolynomials> polynomials;
  /// Replace the last power of each integral too: T = C_1 I_1 + Σ C_j P_j^j. The paper's tables are computed this way.
  bool replace_all = false;

  Array at(double z, const Array& integrals) const { return polynomials ? (*polynomials)(z) : integrals; }
};

/// The paper's "MAD": 1.4826 times the median absolute deviation from the median. It measures spread, not size.
double mad(const Array& values);

/// The species, their exact kinetic energies and their integrals.
Record family_record(const Family& family);

/// The factors of the coefficients, a row per species.
Matrix terms(const Family& family, const StandIns& stand_ins);

/// One column of Tables I–III: the coefficients, energies and percentage errors.
Record column_record(const Family& family, const StandIns& stand_ins, const functionals::LiuParr& functional);

/// The MAD and the mean of the absolute errors of each named column in a family's record, without hydrogen.
Record statistics_record(const Record& family, const std::vector<std::string>& columns);

/// The polynomials' coefficients, and their residuals on the family.
Record polynomial_record(const Family& family, const functionals::ZPolynomials& polynomials);

/// Figs. 1–6 for one atom: Eq. 4, 10 and 12 (also with λ/2), Eq. 17 for each set of polynomials, the ELF and the
/// potential.
Record enhancement_record(const Record& atom, const functionals::LiuParr& functional, double lambda,
                          const std::vector<StandIns>& all_stand_ins);

}  // namespace highz::papers::liu_parr
