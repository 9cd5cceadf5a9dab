// Checks of a converged solution that do not depend on how it was found.
#pragma once

#include <optional>

#include "scf/channel.hpp"

namespace highz::scf {

/// Throws ConvergenceError if an occupied level is not below zero.
void require_bound(const Channels& channels);

/// Throws ConvergenceError unless every occupied orbital has n − l − 1 nodes.
void require_nodes(const Channels& channels);

/// An occupied level that the end of the mesh pushes up, if there is one.
std::optional<radial::QuantumNumbers> confined_level(const radial::Mesh& mesh, const Channels& channels);

/// The virial theorem says that the energy is stationary when the orbitals are scaled to √λ P(λr):
///
///     dE/dλ = 2T − ∫ n r v_ext′ dr + dE_interaction/dλ = 0.
///
/// Returns the sum, for the external potential −z/r + background.
double virial_sum(const radial::Mesh& mesh, const Channels& channels, double z, const Array& background, double kinetic,
                  double scaling_derivative);

}  // namespace highz::scf
