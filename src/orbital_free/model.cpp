#include "orbital_free/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "scf/methods.hpp"

namespace highz::orbital_free {
namespace {

using functionals::KohnShamFunctional;
using functionals::Order;
using functionals::Partials;

/// Some τ above τ^W, since libxc clamps the gradient to it even where τ is not an ingredient.
KohnShamFunctional::Values xc_values(const KohnShamFunctional& xc, const Array& rho, const Array& gradient,
                                     const Array& laplacian) {
  if (!xc.is_meta_gga()) return xc(rho, gradient);
  return xc({rho, gradient, laplacian, density::tau_heg(rho) + gradient.square() / rho});
}

/// Points with ρ = 1, where s and q are 0.5 and 0.1, 1.5 and −1, and 5 and 20.
struct TypicalPoints {
  Array rho = Array::Ones(3);
  Array gradient = -6.19 * Eigen::Array3d(0.5, 1.5, 5);
  Array laplacian = 38.3 * Eigen::Array3d(0.1, -1, 20);
};

std::optional<KohnShamFunctional> xc_of(const scf::Options& method, double electrons) {
  if (method.method == scf::Method::bare) return std::nullopt;
  const std::string_view name = scf::entry_of(method).name;
  const std::string names = method.method == scf::Method::lda_x ? "lda_x"
                            : name.empty()                      ? method.xc
                                                                : std::string(name);
  const auto refuse = [&](const char* reason) {
    throw InputError(
        fmt::format("an orbital-free atom has no orbitals, and the method{} needs them for {}. Choose an LDA or a GGA, "
                    "such as lda-x, lda or pbe",
                    names.empty() ? "" : ' ' + text::quote(names), reason));
  };
  const scf::Traits traits = scf::traits_of(method);
  if (traits.exact_exchange || traits.ensemble_exchange) refuse("exact exchange");
  KohnShamFunctional xc(names, method.factors, false, electrons);
  const TypicalPoints points;
  if ((xc_values(xc, points.rho, points.gradient, points.laplacian).d_tau != 0).any())
    refuse("the kinetic energy density tau");
  return xc;
}

LocalEnergy first_partials(const KohnShamFunctional& xc, const Array& rho, const Array& gradient,
                           const Array& laplacian) {
  const KohnShamFunctional::Values values = xc_values(xc, rho, gradient, laplacian);
  const Array zero = Array::Zero(rho.size());
  return {{values.exchange + values.correlation, values.d_rho.col(0), values.d_gradient.col(0),
           values.d_laplacian.size() > 0 ? Array(values.d_laplacian.col(0)) : zero},
          zero,
          values.exchange,
          values.correlation};
}

/// e = λρ′²/8ρ.
void add_weizsaecker(Partials& e, double lambda, const Array& rho, const Array& gradient, Order order) {
  const Array slope = gradient / rho;
  e.energy += lambda / 8 * slope * gradient;
  e.d_rho -= lambda / 8 * slope.square();
  e.d_gradient += lambda / 4 * slope;
  if (order == Order::first) return;
  e.d_rho_rho += lambda / 4 * slope.square() / rho;
  e.d_rho_gradient -= lambda / 4 * slope / rho;
  e.d_gradient_gradient += lambda / 4 / rho;
}

}  // namespace

Model::Model(int z, double electrons, const functionals::NamedFunctional& kinetic, const scf::Options& method)
    : z_(z), electrons_(electrons), kinetic_(kinetic, electrons), xc_(xc_of(method, electrons)) {
  const TypicalPoints points;
  const LocalEnergy e = (*this)(points.rho, points.gradient, points.laplacian, Order::second);
  is_local_ = (e.d_gradient == 0).all() && (e.d_laplacian == 0).all();
  stiffness_ = 4 * e.d_gradient_gradient[0];
}

Model Model::stiffened(double lambda) const {
  Model model = *this;
  model.added_weizsaecker_ += lambda;
  model.stiffness_ += lambda;
  return model;
}

LocalEnergy Model::xc(const Array& rho, const Array& gradient, const Array& laplacian, Order order) const {
  const Array zero = Array::Zero(rho.size());
  if (!xc_) return {{zero, zero, zero, zero, zero, zero, zero, zero, zero, zero}, zero, zero, zero};
  LocalEnergy e = first_partials(*xc_, rho, gradient, laplacian);
  if (order == Order::first) return e;
  const auto first = [&](const auto&... fields) -> Partials { return first_partials(*xc_, fields...); };
  functionals::add_second_partials(e, {first, xc_->uses_gradient(), xc_->uses_laplacian()}, rho, gradient, laplacian);
  return e;
}

LocalEnergy Model::operator()(const Array& rho, const Array& gradient, const Array& laplacian, Order order) const {
  Partials kinetic = kinetic_(rho, gradient, laplacian, order);
  if (added_weizsaecker_ != 0) add_weizsaecker(kinetic, added_weizsaecker_, rho, gradient, order);
  LocalEnergy e = xc(rho, gradient, laplacian, order);
  e.kinetic = kinetic.energy;
  for (const auto part : all_partials)
    if ((kinetic.*part).size() > 0) e.*part += kinetic.*part;
  return e;
}

}  // namespace highz::orbital_free
