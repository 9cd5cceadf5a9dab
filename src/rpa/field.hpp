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
  radial::Eigenstates orbitals = radial::eigenstates(mesh, potential(), shells);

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

/// Elements of about that size, up to where the orbitals end.
radial::Mesh own_mesh(const Field& field, ElementSize size);

/// Field::v on the nodes of another mesh.
Array potential_on(const Field& field, const radial::Mesh& mesh);

struct Gap {
  /// The smallest distance between an occupied and an empty level.
  double width;
  /// How far the lowest empty level lies below the highest occupied one; 0 if it lies above.
  double inversion;
};

/// Throws InputError if an empty level is degenerate with an occupied one.
Gap gap_of(const Field& field);

}  // namespace highz::rpa
