// Exchange beyond LDA, both on the same density:
//
//     E_x − E_x^LDA = −B Z ln Z − C Z + ….
//
// Argaman, Redd, Cancio and Burke (arXiv 2204.01030) conjecture that the exact B is 2.7 times that of the gradient
// expansion.
#pragma once

#include "highz/functionals/registry.hpp"
#include "papers/limits.hpp"

namespace highz::papers::ground {

inline constexpr double conjectured_b = 1 / (4 * pi * pi);

/// What differs between neutral atoms and Bohr atoms.
struct ExchangeLaw {
  /// Of (E_x^LDA − E_x)/Z. It begins with ln Z and 1.
  fit::Expansion expansion;
  /// B of exact exchange, and B over μ for a functional with F_x = 1 + μs² + …. docs/reference/large-z-fits.md
  /// derives them.
  double exact_b, b_over_mu;
};

ExchangeLaw neutral_atom_law(double period);
ExchangeLaw bohr_atom_law();

/// False for a functional with y_w or x_u, and for a range-separated hybrid, which needs the orbitals.
bool needs_only_a_point(const functionals::NamedFunctional& functional);

/// A solved atom whose record has its profile.
struct StoredDensity {
  int z;
  const study::Record* record;
};

/// Exact exchange, or a functional, on each atom.
struct ExchangeSeries {
  std::string name;
  /// Nothing for exact exchange.
  std::optional<functionals::NamedFunctional> functional = {};
  /// `beyond_lda` is (E_x^LDA − E_x)/Z.
  std::vector<double> z = {}, beyond_lda = {};
  /// If it is not empty, why there can be no fit.
  std::string obstacle = {};
};

/// The name of the series of exact exchange.
inline constexpr const char* exact_exchange_name = "exact";

/// Exact exchange and then each functional, evaluated on the densities.
std::vector<ExchangeSeries> exchange_on(const std::vector<StoredDensity>& densities,
                                        const std::vector<functionals::NamedFunctional>& functionals);

/// The exchange functionals that the atoms' own tasks have evaluated, each on the atoms that have it.
std::vector<ExchangeSeries> stored_exchange(const Atoms& atoms);

/// A group for each series, with B and C. One that cannot be fitted gets a warning instead.
study::Record exchange_limits(const std::vector<ExchangeSeries>& all, const ExchangeLaw& law);

}  // namespace highz::papers::ground
