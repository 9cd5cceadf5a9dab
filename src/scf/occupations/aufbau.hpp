// Occupations as unknowns of the iteration. In LDA and GGA ∂E/∂q_a = ε_a, so the energy is lowest when the levels are
// filled from below, and those that meet at the top share their electrons.
// Janak, Phys. Rev. B 18, 7165 (1978).
#pragma once

#include "scf/iteration/dielectric.hpp"

namespace highz::scf {

/// Which empty levels may take electrons.
enum class Filling {
  anywhere,
  within_atom,  ///< only those that are no more diffuse than the occupied ones
};

/// Gives every l an empty level above its occupied ones, and adds the first l without electrons. True if any is new.
bool add_empty_levels(Channels& channels);

/// Those of all channels in a row.
Vector occupations(const Channels& channels);
/// Keeps each between zero and its capacity.
void set_occupations(Channels& channels, const Vector& values);

/// The occupations that obey the aufbau principle for the levels as they will be after the screened step along
/// `residual`, the output minus the input potential. Adds their change of the Hartree potential to the residual.
Vector refill(const radial::Multipoles& coulomb, const Dielectric& dielectric, const Channels& channels,
              double electrons, Filling filling, Matrix& residual);

}  // namespace highz::scf
