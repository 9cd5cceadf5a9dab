// Programs disagree on which normalisation factors a Molden file holds. Every combination of their habits is tried,
// and the one is taken under which the occupied orbitals are closest to orthonormal.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "highz/core/error.hpp"
#include "molden_sections.hpp"

namespace highz::import {
namespace {

/// Coefficients with six decimals give about 10⁻⁵.
constexpr double tolerance = 1e-4;

/// The norm of the Cartesian functions of l ≥ 2.
enum class Cartesian {
  each,       ///< 1, as the format prescribes
  axial,      ///< all have the factor of x^l
  mixed,      ///< all have the factor of xy or xyz: CFOUR
  turbomole,  ///< √(2l − 1)!!
  radial,     ///< only the radial part is normalised
  nwchem,     ///< xᵃ yᵇ zᶜ has the factor of x^l times (2l − 1)!!/(a! b! c!)
};

struct Convention {
  /// The contraction coefficients already hold the norms of the primitives.
  bool raw_primitives = false;
  bool normalise_contractions = false;
  Cartesian cartesian = Cartesian::each;
  /// Spherical functions with |m| = 3 and 4 have the opposite sign: ORCA.
  bool flipped = false;
};

std::string describe(const Convention& convention) {
  constexpr std::array cartesian{"",
                                 "Cartesian functions normalised as x^l",
                                 "Cartesian functions normalised as xy",
                                 "Cartesian functions scaled as in Turbomole",
                                 "Cartesian functions normalised radially",
                                 "Cartesian functions scaled as in NWChem"};
  std::vector<std::string_view> habits;
  if (convention.raw_primitives) habits.emplace_back("primitive norms in the contraction coefficients");
  if (convention.normalise_contractions) habits.emplace_back("contractions renormalised");
  if (convention.cartesian != Cartesian::each) habits.emplace_back(cartesian[static_cast<int>(convention.cartesian)]);
  if (convention.flipped) habits.emplace_back("signs as in ORCA");
  return habits.empty() ? "standard" : fmt::format("{}", fmt::join(habits, "; "));
}

/// With the factor that normalises x^l e^{−αr²} in each coefficient.
std::vector<GaussianShell> with_primitive_norms(std::vector<GaussianShell> shells) {
  for (GaussianShell& shell : shells)
    for (std::size_t p = 0; p < shell.exponents.size(); ++p) {
      const double alpha = shell.exponents[p];
      shell.coefficients[p] *=
          std::pow(2 * alpha / pi, 0.75) * std::sqrt(std::pow(4 * alpha, shell.l) / odd_factorial(shell.l));
    }
  return shells;
}

/// The file's functions of one shell, as columns over the Cartesian functions with x^l normalised.
Matrix shell_functions(int l, bool spherical, const Convention& convention) {
  if (spherical) {
    Matrix harmonics = solid_harmonics(l);
    if (convention.flipped && l >= 3) harmonics.middleCols(5, l == 3 ? 2 : 4) *= -1;
    return harmonics;
  }
  Vector factors = Vector::Ones(cartesian_count(l));
  for (Index i = 0; l >= 2 && i < factors.size(); ++i) {
    const auto [x, y, z] = cartesian_powers(l)[i];
    const double mixed = std::sqrt(odd_factorial(l));
    const double each = mixed / std::sqrt(odd_factorial(x) * odd_factorial(y) * odd_factorial(z));
    const double nwchem = odd_factorial(l) / (factorial(x) * factorial(y) * factorial(z));
    const std::array choices{each, 1.0, mixed, each * mixed, std::sqrt(4 * pi / (2 * l + 1)), nwchem};
    factors[i] = choices[static_cast<int>(convention.cartesian)];
  }
  return factors.asDiagonal();
}

/// The occupied orbitals over the file's own functions. A file without beta orbitals is restricted: whole occupations
/// there are of the highest spin, and fractional ones are unpolarised.
std::vector<OrbitalSet> written_sets(const MoldenSections& file) {
  const bool restricted = file.listed[1] == 0;
  const bool whole = std::all_of(file.occupied.begin(), file.occupied.end(), [](const WrittenOrbital& orbital) {
    return std::abs(orbital.occupation - std::round(orbital.occupation)) < 1e-6;
  });
  std::vector<OrbitalSet> sets;
  for (const bool beta : {false, true}) {
    const Index count = std::count_if(file.occupied.begin(), file.occupied.end(),
                                      [&](const WrittenOrbital& orbital) { return orbital.beta == beta; });
    if (count == 0) continue;
    OrbitalSet set{Matrix::Zero(file.functions(), count), Array(count), Array(count)};
    Index column = 0;
    for (const WrittenOrbital& orbital : file.occupied) {
      if (orbital.beta != beta) continue;
      const double f = orbital.occupation;
      if (!restricted && f > 1.1)
        throw InputError(fmt::format("the file has alpha and beta orbitals, but one holds {} electrons", f));
      for (const auto& [row, value] : orbital.coefficients) set.coefficients(row, column) = value;
      const double up = whole ? std::min(f, 1.0) : f / 2;
      set.up[column] = restricted ? up : (beta ? 0 : f);
      set.down[column] = f - set.up[column];
      ++column;
    }
    sets.push_back(std::move(set));
  }
  return sets;
}

/// Coefficients over the file's functions become coefficients over the Cartesian ones, whose overlap is given.
Matrix to_cartesian(const MoldenSections& file, const Matrix& written, const Convention& convention,
                    const Matrix& overlap) {
  std::array<Matrix, max_gaussian_l + 1> functions;
  Matrix result(overlap.rows(), written.cols());
  Index row = 0, written_row = 0;
  for (const GaussianShell& shell : file.shells) {
    Matrix& block = functions[shell.l];
    if (block.size() == 0) block = shell_functions(shell.l, file.spherical[shell.l], convention);
    const double scale = convention.normalise_contractions ? 1 / std::sqrt(overlap(row, row)) : 1;
    result.middleRows(row, block.rows()) = scale * block.lazyProduct(written.middleRows(written_row, block.cols()));
    row += block.rows();
    written_row += block.cols();
  }
  return result;
}

/// The largest |⟨i|j⟩ − δ_ij|.
double deviation(const Matrix& orbitals, const Matrix& overlap) {
  const Matrix applied = overlap * orbitals;
  const Matrix excess = orbitals.transpose() * applied - Matrix::Identity(orbitals.cols(), orbitals.cols());
  return excess.allFinite() ? excess.cwiseAbs().maxCoeff() : std::numeric_limits<double>::infinity();
}

/// Those that can make a difference for this basis, the plainest first. On one atom, or on a line along z, the orbitals
/// are orthonormal with either sign; there the file's title decides.
std::vector<Convention> candidates(const MoldenSections& file, bool raw_primitives) {
  bool cartesian = false, signs = false;
  for (const GaussianShell& shell : file.shells) {
    cartesian = cartesian || (shell.l >= 2 && !file.spherical[shell.l]);
    signs = signs || (shell.l >= 3 && file.spherical[shell.l]);
  }
  std::vector<Convention> conventions;
  for (int kind = 0; kind <= (cartesian ? static_cast<int>(Cartesian::nwchem) : 0); ++kind)
    for (const bool flipped : {file.from_orca, !file.from_orca})
      for (const bool contractions : {false, true})
        if (signs || !flipped)
          conventions.push_back({raw_primitives, contractions, static_cast<Cartesian>(kind), flipped});
  return conventions;
}

/// Whether every Cartesian f shell has the same coefficients for xxy and xxz, its fifth and sixth function.
bool repeats_xxy(const MoldenSections& file, const Matrix& orbitals) {
  bool repeats = false;
  Index row = 0;
  for (const GaussianShell& shell : file.shells) {
    if (shell.l == 3 && !file.spherical[3]) {
      if (orbitals.row(row + 4) != orbitals.row(row + 5)) return false;
      repeats = repeats || !orbitals.row(row + 4).isZero();
    }
    row += file.functions(shell.l);
  }
  return repeats;
}

/// Why the overlaps may be off by that much.
std::string likely_cause(const MoldenSections& file, const Matrix& orbitals, double deviation) {
  if (repeats_xxy(file, orbitals))
    return "The f shells repeat the coefficient of xxy in place of that of xxz, as NWChem 6.6 does; use a spherical "
           "basis";
  const int decimals = file.contraction_decimals > 0 ? std::min(file.contraction_decimals, file.orbital_decimals)
                                                     : file.orbital_decimals;
  // An overlap gathers the rounding of some hundred products.
  if (deviation < std::min(0.1, 300 * std::pow(0.1, decimals)))
    return fmt::format(
        "The coefficients have only {} digits after the point; write the file with more (in CP2K, set NDIGITS to 9 in "
        "&MO_MOLDEN)",
        decimals);
  if (std::ranges::max(file.shells, {}, &GaussianShell::l).l == 4)
    return "If the basis had h shells, the program may have dropped them, as PySCF does; use a basis that ends at g";
  return "The unit in [Atoms] may be wrong, or the orbitals may belong to another geometry or basis";
}

}  // namespace

MoldenFile normalise(const MoldenSections& file) {
  const std::vector<OrbitalSet> written = written_sets(file);
  // The last orbitals of a large molecule, which are its valence, are enough to tell the conventions apart.
  const Matrix sample = written.front().coefficients.rightCols(std::min<Index>(written.front().up.size(), 48));
  MoldenFile best{.orthonormality = std::numeric_limits<double>::infinity(), .basis_functions = file.functions()};
  for (const bool raw_primitives : {false, true}) {
    Molecule molecule{file.nuclei, raw_primitives ? file.shells : with_primitive_norms(file.shells), written};
    const Matrix s = overlap(molecule.basis);
    Convention chosen;
    double least = std::numeric_limits<double>::infinity();
    for (const Convention& convention : candidates(file, raw_primitives)) {
      // A habit must do clearly better than round-off would let it.
      if (const double error = deviation(to_cartesian(file, sample, convention, s), s); error < least / 2 - 1e-10) {
        least = error;
        chosen = convention;
      }
    }
    for (OrbitalSet& set : molecule.orbitals) {
      set.coefficients = to_cartesian(file, set.coefficients, chosen, s);
      if (least < tolerance) least = std::max(least, deviation(set.coefficients, s));
    }
    if (least < best.orthonormality) best = {std::move(molecule), describe(chosen), least, file.functions(), {}};
    if (best.orthonormality < tolerance) return best;
  }
  throw InputError(
      fmt::format("the orbitals are not orthonormal under any known normalisation convention: the least "
                  "deviation is {:.2g}, and {:g} is allowed. {}",
                  best.orthonormality, tolerance, likely_cause(file, sample, best.orthonormality)));
}

}  // namespace highz::import
