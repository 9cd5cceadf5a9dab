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
  keep<std::vector<density::Fields>(const density::Profile&)>(functionals::spin_scaled);
  keep<Array(const Enhancement&, const density::Fields&)>(functionals::enhanced_tau);
  keep<Array(const Enhancement&, const density::Profile&)>(functionals::enhanced_tau);
}
}  // namespace highz::functionals

#include <highz/functionals/functional.hpp>
namespace released::functionals_functional {
using highz::functionals::Functional, highz::functionals::Accuracy;
}
namespace highz::functionals {
inline void keep_functional() {
  keep<Array(const Functional&, const density::Profile&, const Accuracy&)>(functionals::energy_density);
  keep<double(const Functional&, const density::Profile&, const Accuracy&)>(functionals::energy);
  keep<bool(double)>(functionals::divergent);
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
  keep<Array(const Array&, const Array&, Index)>(functionals::liu_parr_integrals);
  keep<Array(const Array&, const Array&)>(functionals::liu_parr_terms);
  keep<LiuParr(const Matrix&, const Array&)>(functionals::fit_liu_parr);
  keep<ZPolynomials(const Array&, const Matrix&, int)>(functionals::fit_z_polynomials);
  keep<Array(double)>(functionals::printed_cubics);
  keep<Array(const density::Fields&, const Array&, double, double)>(functionals::pauli_enhancement);
  keep<Array(const Array&)>(functionals::electron_localization);
}
}  // namespace highz::functionals

#include <highz/functionals/nonlocal.hpp>
namespace released::functionals_nonlocal {
using highz::functionals::Screening, highz::functionals::printed_y_w, highz::functionals::printed_x_u;
}
namespace highz::functionals {
inline void keep_nonlocal() {
  keep<Array(const density::Profile&, const Array&, const Screening&)>(functionals::y_w);
  keep<Array(const density::Profile&, const Array&, const Screening&)>(functionals::x_u);
}
}  // namespace highz::functionals

#include <highz/functionals/nonlocal_functional.hpp>
namespace released::functionals_nonlocal_functional {
using highz::functionals::NonlocalKinetic, highz::functionals::NonlocalExchange, highz::functionals::Variation;
}
namespace highz::functionals {
inline void keep_nonlocal_functional() {
  keep<Variation(const NonlocalKinetic&, const density::Profile&)>(functionals::variation);
  keep<Variation(const NonlocalExchange&, const density::Profile&)>(functionals::variation);
  keep<double(const NonlocalKinetic&, const density::Profile&)>(functionals::energy);
  keep<double(const NonlocalExchange&, const density::Profile&)>(functionals::energy);
}
}  // namespace highz::functionals

#include <highz/functionals/registry.hpp>
namespace released::functionals_registry {
using highz::functionals::NamedFunctional;
}
namespace highz::functionals {
inline void keep_registry() {
  keep<NamedFunctional(std::string_view)>(functionals::parse);
  keep<std::vector<std::string>()>(functionals::kinetic_names);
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
