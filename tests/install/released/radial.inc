// The headers of highz::radial in version 0.1, each with its types, constants and free functions.

#include <highz/radial/kernels.hpp>
namespace released::radial_kernels {
using highz::radial::Product, highz::radial::Kernels, highz::radial::block, highz::radial::lanes,
    highz::radial::factor_entries;
}
namespace highz::radial {
inline void keep_kernels() {
  keep<const std::vector<Kernels>&()>(radial::available_kernels);
  keep<const Kernels&()>(radial::kernels);
}
}  // namespace highz::radial

#include <highz/radial/quadrature.hpp>
namespace released::radial_quadrature {
using highz::radial::Rule;
}
namespace highz::radial {
inline void keep_quadrature() {
  keep<Rule(int)>(radial::gauss_legendre);
  keep<Rule(int)>(radial::gauss_lobatto);
  keep<Matrix(const Array&, int)>(radial::legendre_polynomials);
  keep<Matrix(const Array&, const Array&)>(radial::interpolation_matrix);
  keep<Matrix(const Array&)>(radial::differentiation_matrix);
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
  keep<Batch(const Matrix&, Index)>(radial::to_batch);
  keep<void(const Batch&, Matrix&, Index)>(radial::from_batch);
  keep<PerLane(const Mesh&, const Batch&, const Batch&)>(radial::overlap);
  keep<Matrix(const Mesh&, const Matrix&, const Matrix&)>(radial::overlap_matrix);
  keep<Array(const Mesh&, int)>(radial::centrifugal);
  keep<Matrix(const Mesh&, const Matrix&)>(radial::kinetic_action);
}
}  // namespace highz::radial

#include <highz/radial/eigenstates.hpp>
namespace released::radial_eigenstates {
using highz::radial::QuantumNumbers, highz::radial::Eigenstates;
}
namespace highz::radial {
inline void keep_eigenstates() {
  keep<Eigenstates(const Mesh&, const Array&, const std::vector<QuantumNumbers>&, const Eigenstates&, const Team&)>(
      radial::eigenstates);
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
inline void keep_splines() { keep<Matrix(const std::vector<double>&, int, const Array&)>(radial::vanishing_splines); }
}  // namespace highz::radial

extern "C" int link_radial() {
  highz::radial::keep_kernels();
  highz::radial::keep_quadrature();
  highz::radial::keep_banded();
  highz::radial::keep_eigenstates();
  highz::radial::keep_splines();
  return link_core();
}
