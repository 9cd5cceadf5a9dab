// The headers of highz::radial in version 0.1, each with its types, constants and free functions.

#include <highz/radial/kernels.hpp>
namespace released::radial_kernels {
using highz::radial::Product, highz::radial::Kernels, highz::radial::block, highz::radial::lanes,
    highz::radial::factor_entries;
}
namespace highz::radial {
inline void keep_kernels() {
  CALL(radial::available_kernels, const std::vector<Kernels>&());
  CALL(radial::kernels, const Kernels&());
}
}  // namespace highz::radial

#include <highz/radial/quadrature.hpp>
namespace released::radial_quadrature {
using highz::radial::Rule;
}
namespace highz::radial {
inline void keep_quadrature() {
  CALL(radial::gauss_legendre, Rule(int));
  CALL(radial::gauss_lobatto, Rule(int));
  CALL(radial::legendre_polynomials, Matrix(const Array&, int));
  CALL(radial::interpolation_matrix, Matrix(const Array&, const Array&));
  CALL(radial::differentiation_matrix, Matrix(const Array&));
}
}  // namespace highz::radial

#include <highz/radial/mesh.hpp>
namespace released::radial_mesh {
using highz::radial::Mesh;
}

#include <highz/radial/banded.hpp>
namespace released::radial_banded {
using highz::radial::Batch, highz::radial::PerLane, highz::radial::Resolvent;
}
namespace highz::radial {
inline void keep_banded() {
  CALL(radial::to_batch, Batch(const Matrix&, Index));
  CALL(radial::from_batch, void(const Batch&, Matrix&, Index));
  CALL(radial::overlap, PerLane(const Mesh&, const Batch&, const Batch&));
  CALL(radial::overlap_matrix, Matrix(const Mesh&, const Matrix&, const Matrix&));
  CALL(radial::centrifugal, Array(const Mesh&, int));
  CALL(radial::kinetic_action, Matrix(const Mesh&, const Matrix&));
}
}  // namespace highz::radial

#include <highz/radial/eigenstates.hpp>
namespace released::radial_eigenstates {
using highz::radial::QuantumNumbers, highz::radial::Eigenstates;
}
namespace highz::radial {
inline void keep_eigenstates() {
  CALL(radial::eigenstates,
       Eigenstates(const Mesh&, const Array&, const std::vector<QuantumNumbers>&, const Eigenstates&, const Team&));
}
}  // namespace highz::radial

#include <highz/radial/multipoles.hpp>
namespace released::radial_multipoles {
using highz::radial::Multipoles;
}

#include <highz/radial/panels.hpp>
namespace released::radial_panels {
using highz::radial::Panels;
}

#include <highz/radial/splines.hpp>
namespace highz::radial {
inline void keep_splines() { CALL(radial::vanishing_splines, Matrix(const std::vector<double>&, int, const Array&)); }
}  // namespace highz::radial

extern "C" int link_radial() {
  highz::radial::keep_kernels();
  highz::radial::keep_quadrature();
  highz::radial::keep_banded();
  highz::radial::keep_eigenstates();
  highz::radial::keep_splines();
  return link_core();
}
