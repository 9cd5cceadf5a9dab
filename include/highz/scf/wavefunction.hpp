// Spherical orbitals on a mesh, from the solver or from elsewhere, and the densities that they make.
#pragma once

#include <vector>

#include "highz/atom/terms.hpp"
#include "highz/core/team.hpp"
#include "highz/density/nucleus.hpp"
#include "highz/radial/eigenstates.hpp"
#include "highz/radial/mesh.hpp"

namespace highz::scf {

enum class Spin { restricted, polarized };

/// A radial function and the electrons in it. In a spin-polarised solution each holds one spin only.
struct Orbital {
  int n = 1;
  int l = 0;
  double up = 0;
  double down = 0;
  double energy = 0;
  /// P = rR on the nodes of the mesh, with ∫ P² dr = 1.
  Array p;

  double occupation() const { return up + down; }
};

struct Wavefunction {
  radial::Mesh mesh;
  std::vector<Orbital> orbitals;
  /// What open shells add to the exchange energy of the spherical ensemble; the indices are those of `orbitals`.
  /// If restricted, the ensemble is unpolarised and this is atom::open_shell_energy.
  std::vector<atom::SlaterIntegral> open_shell_energy;
  Spin spin = Spin::restricted;
  /// Empty unless a team has divided the radial functions, in the order of l and then n: the level at which each member
  /// but the first begins. Orbital::p is then empty on all members but one, and the functions below need that team.
  std::vector<radial::QuantumNumbers> division;
};

/// Makes a divided wave function whole on the first member of its team.
void gather_on_first(Wavefunction& wavefunction, const Team& team);

struct ProfileOptions {
  /// Quadrature panels per element of the mesh.
  int subdivisions = 4;
  /// Without it Fields::exchange stays empty, which saves most of the time.
  bool exchange = true;
  Team team;
};

/// Polarised if any orbital has up ≠ down.
density::Profile profile(const Wavefunction& wavefunction, const ProfileOptions& options = {});

/// The values at a nucleus of charge z. Throws InputError if 1s is empty.
density::Nucleus nucleus(const Wavefunction& wavefunction, double z, const ProfileOptions& options = {});

}  // namespace highz::scf
