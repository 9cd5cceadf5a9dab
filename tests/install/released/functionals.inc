// The headers of highz::functionals in version 0.1, each with its types, constants and free functions.

#include <highz/functionals/dual.hpp>
namespace released::functionals_dual {
using highz::functionals::Dual;
}

#include <highz/functionals/enhancement.hpp>
namespace released::functionals_enhancement {
using highz::functionals::Enhancement;
}
namespace highz::functionals {
inline void keep_enhancement() {
  CALL(functionals::spin_scaled, std::vector<density::Fields>(const density::Profile&));
  CALL(functionals::enhanced_tau, Array(const Enhancement&, const density::Fields&));
  CALL(functionals::enhanced_tau, Array(const Enhancement&, const density::Profile&));
}
}  // namespace highz::functionals

#include <highz/functionals/functional.hpp>
namespace released::functionals_functional {
using highz::functionals::Functional, highz::functionals::Accuracy;
}
namespace highz::functionals {
inline void keep_functional() {
  CALL(functionals::energy_density, Array(const Functional&, const density::Profile&, const Accuracy&));
  CALL(functionals::energy, double(const Functional&, const density::Profile&, const Accuracy&));
  CALL(functionals::divergent, bool(double));
}
}  // namespace highz::functionals

#include <highz/functionals/gradient_expansion.hpp>
namespace released::functionals_gradient_expansion {
using highz::functionals::ThomasFermi, highz::functionals::Ge2, highz::functionals::Ge4;
}

#include <highz/functionals/kohn_sham.hpp>
namespace released::functionals_kohn_sham {
using highz::functionals::KohnShamFunctional;
}

#include <highz/functionals/pc07.hpp>
namespace released::functionals_pc07 {
using highz::functionals::Pc07;
}

#include <highz/functionals/laplacian_level.hpp>
namespace released::functionals_laplacian_level {
using highz::functionals::LaplacianLevel;
}

#include <highz/functionals/libxc.hpp>
namespace released::functionals_libxc {
using highz::functionals::Kind, highz::functionals::Parameters, highz::functionals::Libxc;
}

#include <highz/functionals/liu_parr.hpp>
namespace released::functionals_liu_parr {
using highz::functionals::LiuParr, highz::functionals::ZPolynomials;
}
namespace highz::functionals {
inline void keep_liu_parr() {
  CALL(functionals::liu_parr_integrals, Array(const Array&, const Array&, Index));
  CALL(functionals::liu_parr_terms, Array(const Array&, const Array&));
  CALL(functionals::fit_liu_parr, LiuParr(const Matrix&, const Array&));
  CALL(functionals::fit_z_polynomials, ZPolynomials(const Array&, const Matrix&, int));
  CALL(functionals::printed_cubics, Array(double));
  CALL(functionals::pauli_enhancement, Array(const density::Fields&, const Array&, double, double));
  CALL(functionals::electron_localization, Array(const Array&));
}
}  // namespace highz::functionals

#include <highz/functionals/nonlocal.hpp>
namespace released::functionals_nonlocal {
using highz::functionals::Screening, highz::functionals::printed_y_w, highz::functionals::printed_x_u;
}
namespace highz::functionals {
inline void keep_nonlocal() {
  CALL(functionals::y_w, Array(const density::Profile&, const Array&, const Screening&));
  CALL(functionals::x_u, Array(const density::Profile&, const Array&, const Screening&));
}
}  // namespace highz::functionals

#include <highz/functionals/nonlocal_functional.hpp>
namespace released::functionals_nonlocal_functional {
using highz::functionals::NonlocalKinetic, highz::functionals::NonlocalExchange, highz::functionals::Variation;
}
namespace highz::functionals {
inline void keep_nonlocal_functional() {
  CALL(functionals::variation, Variation(const NonlocalKinetic&, const density::Profile&));
  CALL(functionals::variation, Variation(const NonlocalExchange&, const density::Profile&));
  CALL(functionals::energy, double(const NonlocalKinetic&, const density::Profile&));
  CALL(functionals::energy, double(const NonlocalExchange&, const density::Profile&));
}
}  // namespace highz::functionals

#include <highz/functionals/registry.hpp>
namespace released::functionals_registry {
using highz::functionals::NamedFunctional;
}
namespace highz::functionals {
inline void keep_registry() {
  CALL(functionals::parse, NamedFunctional(std::string_view));
  CALL(functionals::kinetic_names, std::vector<std::string>());
}
}  // namespace highz::functionals

#include <highz/functionals/weizsaecker.hpp>
namespace released::functionals_weizsaecker {
using highz::functionals::Weizsaecker;
}

extern "C" int link_functionals() {
  highz::functionals::keep_enhancement();
  highz::functionals::keep_functional();
  highz::functionals::keep_liu_parr();
  highz::functionals::keep_nonlocal();
  highz::functionals::keep_nonlocal_functional();
  highz::functionals::keep_registry();
  return link_density();
}
