// A Molden file as it is written, before its normalisation is known.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "gaussians.hpp"
#include "highz/import/molden.hpp"
#include "lines.hpp"

namespace highz::import {

struct WrittenOrbital {
  bool beta = false;
  double occupation = 0;
  /// Basis functions from 0, and their coefficients. Those that are left out are zero.
  std::vector<std::pair<int, double>> coefficients;

  bool operator==(const WrittenOrbital&) const = default;
};

struct MoldenSections {
  /// Without ghost atoms.
  std::vector<Nucleus> nuclei;
  /// With the contraction coefficients as written.
  std::vector<GaussianShell> shells;
  /// For each l.
  std::array<bool, max_gaussian_l + 1> spherical{};
  std::vector<WrittenOrbital> occupied;
  /// The orbitals of spin alpha and beta, empty ones included.
  std::array<int, 2> listed{};
  /// Ene= of the orbitals that have it, empty ones included.
  std::vector<double> energies;
  bool ends_occupied = false;
  /// The title names ORCA's converter.
  bool from_orca = false;
  /// Molpro lists the number of electrons among its variables.
  std::optional<double> stated_electrons;
  /// The most decimals of a coefficient of an orbital, and of one in a contraction of several primitives (0 if none).
  int orbital_decimals = 0, contraction_decimals = 0;

  int functions(int l) const { return spherical[l] ? 2 * l + 1 : cartesian_count(l); }
  int functions() const;
  bool has_empty_orbitals() const { return listed[0] + listed[1] > std::ssize(occupied); }
};

[[noreturn]] void pseudopotentials(std::string_view sign);
[[noreturn]] void too_many_orbitals();

/// Reads to the end, or to where another file begins. Throws InputError for all that is wrong with the file's form.
MoldenSections read_sections(Lines& lines);

/// The orbitals under the convention that makes them orthonormal. Throws InputError if there is none.
MoldenFile normalise(const MoldenSections& sections);

}  // namespace highz::import
