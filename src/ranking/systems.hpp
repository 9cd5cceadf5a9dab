// The densities that functionals are scored on.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "benchmark.hpp"

namespace highz::ranking {

struct System {
  /// Such as "Ne_hf".
  std::string label;
  density::Profile profile;
  /// The energies of the orbitals. A surface's are per area, and its exchange is that of the LDA.
  double kinetic = 0, exchange = 0;
  /// The Wigner–Seitz radius of jellium.
  double rs = 0;
  /// δT_s/δρ = −v_KS and δE_x/δρ, up to constants; empty but for the closed shells and the clusters.
  Array kinetic_potential = {}, exchange_potential = {};
  /// In RPA+, for the noble atoms alone.
  double correlation = 0;
};

using Systems = std::vector<System>;

/// The atom that stands for large Z: the heaviest of the near-nucleus paper.
inline constexpr int heavy_z = 2022;

/// The atoms of the benchmark for correlation. They are heavy, since only there is RPA+ a reference, but none has an
/// empty level below an occupied one.
inline constexpr std::array noble_z{86, 118, 168, 290};

struct Densities {
  /// Of Table I of the PC07 paper.
  Systems atoms, clusters, surfaces;
  /// With the exchange-only OEP, as are the clusters.
  System hydrogen, heavy;
  Systems closed_shells;
  /// The exact enhancement factors at the heavy atom's nucleus.
  double f_s = 0, f_x = 0;
  /// For correlation, which needs only these and hydrogen.
  Systems noble = {};
};

/// All that the densities depend on, besides the program.
std::string definition_of_systems(Kind kind);

/// Those for functionals of this kind, from the cache if they are there. Kinetic energy and exchange have the same.
Densities load_densities(Kind kind, const Options& options);

}  // namespace highz::ranking
