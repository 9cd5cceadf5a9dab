// What the RPA takes from a solution, and the same on a mesh of its own.
#pragma once

#include <vector>

#include "highz/radial/eigenstates.hpp"
#include "highz/scf/solve.hpp"

namespace highz::rpa {

/// Closed subshells in the local potential −z/r + v(r).
struct Field {
  int z;
  radial::Mesh mesh;
  Array v;
  /// By l, and then by n.
  std::vector<radial::QuantumNumbers> shells;
  /// Their energies, and P = rR in a column each.
  radial::Eigenstates orbitals;

  int l_max() const { return shells.back().l; }
  double homo() const { return orbitals.energy.maxCoeff(); }
  Array potential() const { return v - z * mesh.inverse_r(); }
  /// 4πr²ρ.
  Array radial_density() const;
  /// The shortest length in the orbitals: that of the cusp, or without a nucleus the inverse wave number at the centre.
  double core_radius() const;
};

/// Throws InputError for an open subshell.
void check_closed(const atom::Configuration& shells);

/// Throws InputError for an open subshell, or if the solution has no local potential.
Field field_of(const scf::Solution& solution);

/// How much one element may hold.
struct ElementSize {
  double phase;  ///< radians of the highest occupied level
  double width;  ///< in ln(r + core radius)
};

/// The number of such elements that the field needs.
double elements_needed(const Field& field, ElementSize size);

/// The field on a mesh of that shape with the given number of elements, with orbitals that solve it there.
Field on_own_mesh(const Field& field, ElementSize size, int elements);

struct Gap {
  /// The smallest distance between an occupied and an empty level.
  double width;
  /// Whether an empty level lies below an occupied one.
  bool inverted;
};

/// Throws InputError if an empty level is degenerate with an occupied one.
Gap gap_of(const Field& field);

}  // namespace highz::rpa
