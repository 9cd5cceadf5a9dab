// How orbitals and their density answer to a small change, by the Sternheimer equation (scf/sternheimer.hpp).
#pragma once

#include "scf/channel.hpp"

namespace highz::scf {

/// δP_a for a column s_a per orbital. The channel holds eigenstates of the potential v.
Matrix orbital_shifts(const radial::Mesh& mesh, const Array& v, const Channel& channel, const Matrix& sources);

/// δn = 2 Σ q_a P_a δP_a for the sources s_a = change·P_a − X_a, without keeping the δP_a.
Array density_shift(const radial::Mesh& mesh, const Array& v, const Channel& channel, const Array& change,
                    const Matrix& action);

/// Beyond this node a radial density is so low that its response is round-off.
Index last_responding_node(const Array& density);

/// How the radial density of independent electrons answers to smooth changes of their potential.
struct Response {
  /// The changes of the potential: B-splines, a column each, that are left out where the density is negligible.
  Matrix basis;
  /// δn for each of them.
  Matrix density;
  /// ∫ basis_i density_j dr.
  Matrix matrix;
};

/// `z` is the charge of the nucleus, which sets the scale of the splines' coordinate ln(1 + 2zr).
Response response(const radial::Mesh& mesh, double z, const Array& v, const Channel& channel, int splines_per_element);

/// The responses of the splines span many orders of magnitude. With these factors on both sides, a matrix among them
/// has a diagonal of ±1, or 0 for a spline in a gap of the density.
inline Vector unit_diagonal_scale(const Matrix& matrix) {
  return matrix.diagonal().cwiseAbs().cwiseMax(1e-100).cwiseSqrt().cwiseInverse();
}

}  // namespace highz::scf
