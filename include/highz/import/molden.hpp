// Molden files.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "highz/import/molecule.hpp"

namespace highz::import {

inline constexpr int max_nuclei = 200;
/// Counted as Cartesian functions.
inline constexpr int max_basis_functions = 6000;
inline constexpr int max_primitives = 20000;
inline constexpr int max_occupied_orbitals = 4000;

struct MoldenFile {
  Molecule molecule;
  /// The normalisation under which the orbitals are orthonormal, in words.
  std::string convention;
  /// The largest deviation of the occupied orbitals' overlaps from δ_ij.
  double orthonormality = 0;
  /// As the file counts them.
  int basis_functions = 0;
  std::vector<std::string> warnings;
};

/// Throws InputError if the file is malformed or truncated, lacks its cores, has absurd occupations, or is orthonormal
/// under no known convention. A `charge` is checked. It also settles what the file leaves open: whether it is of a
/// cation, lists one spin of a closed shell, or has ghost atoms.
MoldenFile parse_molden(std::string_view content, std::optional<double> charge = {});

}  // namespace highz::import
