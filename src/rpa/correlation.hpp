// The direct RPA correlation energy of closed subshells,
//     E_c = (1/2π) Σ_L (2L + 1) ∫₀^∞ dω Tr[ln(1 − χ_L V_L) + χ_L V_L],
// in three steps, of which the second may be divided among any number of processes:
//
//     const Problem problem = problem_of(solution);
//     const Samples samples = sample(problem, {});
//     const Correlation result = correlation(problem, {samples});
#pragma once

#include <functional>
#include <vector>

#include "rpa/field.hpp"
#include "rpa/frequencies.hpp"
#include "rpa/rings.hpp"

namespace highz::rpa {

/// A system with its meshes, frequencies and multipoles.
struct Problem {
  struct Potential {
    std::vector<double> edges;
    Array v;
  };

  int z;
  std::vector<radial::QuantumNumbers> shells;
  /// The error of a mesh falls as the fifth power of its spacing, and two of them remove it.
  Potential fine, coarse;
  FrequencyRule frequencies;
  /// The last multipole that is computed.
  int l_max;
  /// The terms tend to −asymptote/(L + ½)⁴. It is 3π² ∫ ρ² r⁵ dr.
  double asymptote;
  /// See Gap::inversion.
  double inversion;
};

/// Makes the meshes and the frequencies this many times as dense. Throws InputError for an open subshell, a solution
/// without a local potential, or one without a gap.
Problem problem_of(const scf::Solution& solution, double refinement = 1);

/// Every `count`th sample, from the `index`th on. A sample is one frequency on one mesh.
struct Block {
  int index = 0;
  int count = 1;
};

/// A row for each sample of a block.
struct Samples {
  /// Rings::trace and Rings::unstable, with a column for each multipole.
  Matrix trace, unstable;
  /// The two columns of Polarizability.
  Matrix polarizability;
  /// The floating-point operations of the matrix products and factorisations.
  double operations = 0;
};

/// Calls `tick` several times a sample. A sample's numbers do not depend on its block.
Samples sample(const Problem& problem, Block block, const std::function<void(int done, int of)>& tick = {});

struct Correlation {
  /// Over all multipoles. The error adds those of the meshes, the frequencies and the tail in L.
  Estimate energy;
  /// For L = 0 … Problem::l_max.
  Array terms;
  /// Beyond those, the term is Σ_k tail[k]/(L + ½)^(4 + 2k).
  Array tail;
  /// The multipoles for which 1 − χV has a negative eigenvalue at some frequency.
  std::vector<int> unstable;
  /// 0, and then the nodes of the rule; and the dipole polarizability there, without and with screening.
  Array omega, kohn_sham_polarizability, polarizability;
  /// (3/π) ∫ α(iω)² dω with screening.
  double c6 = 0;

  /// The sum over the multipoles 0 … last.
  double truncated(int last) const;
};

/// From all blocks, in order. Throws ConvergenceError if a number is not finite.
Correlation correlation(const Problem& problem, const std::vector<Samples>& blocks);

/// What the cost depends on.
struct Size {
  int shells, occupied_l_max, l_max, elements, frequencies;
};

Size size_of(const Problem& problem);
/// Guesses before the atom or the jellium cluster is solved.
Size expected_size(const atom::Configuration& shells);
Size expected_cluster_size(double electrons);

/// Into how many blocks a problem is worth dividing.
int block_count(const Size& size);
scf::Cost estimate_cost(const Size& size, Block block);

}  // namespace highz::rpa
