// The orbitals of one spin, or of both where they are the same.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "highz/radial/eigenstates.hpp"
#include "scf/distributed/division.hpp"

namespace highz::scf {

/// The orbitals of a large atom are divided among processes (scf/distributed). Each knows all levels, with their
/// occupations and energies, but `states.p`, and every matrix with a column per orbital, has only its own columns.
/// The sums below hide that: they are collective calls, which all processes make together, with the same result.
struct Channel {
  /// Electrons that one spatial orbital can hold: 2, or 1 in a channel of one spin.
  int spins = 2;
  /// Ordered by l and then n.
  std::vector<radial::QuantumNumbers> levels;
  Array occupation;
  /// As Wavefunction::open_shell_energy, with the indices of `levels`.
  std::vector<atom::SlaterIntegral> open_shell_energy;
  radial::Eigenstates states;
  Division division;

  Index size() const { return static_cast<Index>(levels.size()); }
  int max_l() const { return levels.empty() ? 0 : levels.back().l; }
  double capacity(Index a) const { return spins * (2 * levels[a].l + 1); }
  bool has_orbitals() const { return states.p.rows() > 0; }
  /// The highest occupied level of a channel that has electrons.
  Index homo() const;
  /// The first level that has fewer electrons than a higher one of the same l, if there is one.
  std::optional<radial::QuantumNumbers> hole() const;

  struct Range {
    Index first, count;

    Index end() const { return first + count; }
    bool contains(Index a) const { return a >= first && a < end(); }
  };
  /// Where the levels of each l = 0 … max_l are.
  std::vector<Range> ranges() const;

  /// The radial density n = 4πr²ρ = Σ q_a P_a².
  Array density() const { return sum_of_squares(occupation); }
  /// Σ factor_a P_a², with a factor for every level.
  Array sum_of_squares(const Array& factors) const;
  /// Σ q_a P_a f_a, with a column f_a for each orbital.
  Array sum_of_products(const Matrix& columns) const;
  /// ⟨P_a|v|P_a⟩ for every level.
  Array means(const radial::Mesh& mesh, const Array& v) const;
  /// ⟨P_a|f_a⟩ for every level.
  Array projections(const radial::Mesh& mesh, const Matrix& columns) const;
  /// The orbitals of these ascending levels, wherever they are held.
  Matrix orbitals(const std::vector<Index>& wanted) const;

  // For loops over the columns of `states.p`. With one process, own() is all levels and the rest changes nothing.

  Range own() const { return share(division.team.rank); }
  std::span<const radial::QuantumNumbers> own_levels() const {
    return std::span(levels).subspan(own().first, own().count);
  }
  /// From a value for every level to one for every own orbital, and back.
  Array own(const Array& values) const { return values.segment(own().first, own().count); }
  Array from_all(const Array& own_values) const;
  /// From a sum over the own orbitals to the sum over all.
  template <class Dense>
  Dense total(Dense own_sum) const {
    division.team.add_up(own_sum);
    return own_sum;
  }
  double total(double own_sum) const { return division.team.total(own_sum); }
  /// The levels whose orbitals a process holds.
  Range share(int member) const;
};

/// One channel for both spins, or spin up and spin down.
using Channels = std::vector<Channel>;

Array total_density(const Channels& channels);
double highest_level(const Channels& channels);
int max_l(const Channels& channels);

/// ∫ ab dr for each pair of columns with the same index.
Array overlaps(const radial::Mesh& mesh, const Matrix& a, const Matrix& b);

/// (−½ d²/dr² + l(l + 1)/2r² + v) P_a for each orbital.
Matrix hamiltonian_action(const radial::Mesh& mesh, const Array& v, const Channel& channel);

/// Makes the orbitals eigenstates of the potential v. Those that the channel has are the first guess.
void find_eigenstates(const radial::Mesh& mesh, const Array& v, Channel& channel);

/// The channels of the orbitals that have electrons, with the Slater integrals among those. The radial functions have
/// `nodes` values; with 0 they are left out.
Channels make_channels(const std::vector<Orbital>& orbitals, const std::vector<atom::SlaterIntegral>& integrals,
                       Spin spin, Index nodes, const Division& division = {});

}  // namespace highz::scf
