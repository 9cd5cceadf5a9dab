// The orbitals of one spin, or of both where they are the same.
#pragma once

#include <vector>

#include "division.hpp"
#include "highz/radial/eigenstates.hpp"

namespace highz::scf {

/// Every member of a team knows all levels, with their occupations and energies, but holds only its own orbitals.
/// So `states.p`, and every matrix with a column per orbital, has the columns of own() alone. Unless a function says
/// "own", all members call it together and get the same result.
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

  struct Range {
    Index first, count;

    Index end() const { return first + count; }
    bool contains(Index a) const { return a >= first && a < end(); }
  };
  /// Where the levels of each l = 0 … max_l are.
  std::vector<Range> ranges() const;

  const Team& team() const { return division.team; }
  /// The levels whose orbitals a member holds.
  Range share(int member) const;
  Range own() const { return share(team().rank); }
  /// From a value for every level to one for every own orbital, and back.
  Array own(const Array& values) const { return values.segment(own().first, own().count); }
  Array from_all(const Array& own_values) const;
  /// The orbitals of these ascending levels, wherever they are held.
  Matrix borrow(const std::vector<Index>& wanted) const;

  /// Σ factor_a P_a², with a factor for every level.
  Array sum_of_squares(const Array& factors) const;
  /// The radial density n = 4πr²ρ.
  Array density() const { return sum_of_squares(occupation); }
  /// ⟨P_a|v|P_a⟩ for every level.
  Array means(const radial::Mesh& mesh, const Array& v) const;
};

/// One channel for both spins, or spin up and spin down.
using Channels = std::vector<Channel>;

Array total_density(const Channels& channels);
double highest_level(const Channels& channels);
int max_l(const Channels& channels);
/// Frees the memory of the radial functions.
void drop_orbitals(Channels& channels);

/// ∫ ab dr for each pair of columns with the same index.
Array overlaps(const radial::Mesh& mesh, const Matrix& a, const Matrix& b);

/// Makes the orbitals eigenstates of the potential v. Those that the channel has are the first guess.
void find_eigenstates(const radial::Mesh& mesh, const Array& v, Channel& channel);

/// The channels of the orbitals that have electrons, with the terms among those. The radial functions have `nodes`
/// values; with 0 they are left out.
Channels make_channels(const std::vector<Orbital>& orbitals, const std::vector<atom::SlaterIntegral>& terms, Spin spin,
                       Index nodes, const Division& division = {});

}  // namespace highz::scf
