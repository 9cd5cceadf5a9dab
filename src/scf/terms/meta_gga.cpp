#include "scf/terms/meta_gga.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "highz/density/ingredients.hpp"
#include "scf/accuracy.hpp"
#include "scf/terms/semilocal.hpp"

namespace highz::scf {
namespace {

/// The default of Options::smooth_potential. docs/results/meta-ggas.md shows what other numbers give.
constexpr double default_splines = 4;
/// A smooth potential does not call for a split mesh, so the sharp switches of e need this many panels in each element.
constexpr int panels_for_smooth_potential = 4;

/// Unpolarised points with these reduced variables.
DensityFunctional::Input points_with(const Array& rho, const Array& s, const Array& q, double alpha) {
  const Array k_f = density::fermi_wavevector(rho);
  return {rho, -2 * k_f * rho * s, 4 * k_f.square() * rho * q, density::tau_heg(rho) * (alpha + 5.0 / 3 * s.square())};
}

/// libxc does not say, so this compares ∂e/∂∇²ρ over the values of q that atoms have.
bool is_linear_in_laplacian(const functionals::KohnShamFunctional& functional) {
  if (!functional.uses_laplacian()) return true;
  constexpr Index count = 101;
  const Array q = Array::LinSpaced(count, -7, 7).sinh() / 5;
  return std::ranges::all_of(std::array{0.1, 0.5, 2.0}, [&](double s) {
    const Array slope =
        functional(points_with(Array::Constant(count, 0.1), Array::Constant(count, s), q, 0.5)).d_laplacian;
    return ((slope - slope[0]).abs() <= 1e-10 * std::abs(slope[0])).all();
  });
}

}  // namespace

MetaGga::MetaGga(DensityFunctional functional)
    : functional_(std::move(functional)), linear_in_laplacian_(is_linear_in_laplacian(functional_.unpolarized())) {}

Traits MetaGga::traits() const {
  return {.nonlocal = true,
          .uses_libxc = functional_.unpolarized().uses_libxc(),
          .semilocal = true,
          .rough = true,
          .smooth_potential = linear_in_laplacian_ ? 0 : default_splines};
}

GaussPoints MetaGga::points_on(const radial::Mesh& mesh) const {
  return {mesh, linear_in_laplacian_ ? 1 : panels_for_smooth_potential, functional_.unpolarized().uses_laplacian()};
}

Contribution MetaGga::operator()(const Electrons& electrons) const {
  const GaussPoints points = points_on(electrons.mesh());
  const double tail = tail_density(electrons.mesh());
  const DensityFunctional::Input fields = points.fields(electrons.channels);
  DensityFunctional::Values e = functional_.at(points.r(), fields, tail);
  Contribution result{
      .energy = {.exchange = points.integral(e.exchange), .correlation = points.integral(e.correlation)}};
  for (Index s = 0; s < fields.rho.cols(); ++s) {
    const Array inside = above_tail(fields.rho.col(s), tail);
    for (Eigen::ArrayXXd* derivative : {&e.d_rho, &e.d_gradient, &e.d_laplacian, &e.d_tau})
      derivative->col(s) *= inside;
    result.action.push_back(points.action(electrons.channels[s], e, s));
  }
  // Scaling takes ρ to λ³ρ, ρ′ to λ⁴ρ′, ∇²ρ and τ to λ⁵ times themselves, and the volume to λ⁻³ times itself.
  const Eigen::ArrayXXd scaled = 3 * fields.rho * e.d_rho + 4 * fields.gradient * e.d_gradient +
                                 5 * (fields.laplacian * e.d_laplacian + fields.tau * e.d_tau);
  result.scaling_derivative = points.integral(scaled.rowwise().sum()) - 3 * result.energy.total();
  return result;
}

std::shared_ptr<Term> MetaGga::stand_in(double strength) const {
  // A valence density. Some formulas have no value at s = 0 or q = 0 exactly.
  const Array rho = Array::Constant(1, 0.1), small = Array::Constant(1, 1e-4);
  const DensityFunctional::Input gas = points_with(rho, small, small.square(), 1);
  const DensityFunctional::Values own = functional_.unpolarized()(gas);
  const DensityFunctional::Values lda = functionals::KohnShamFunctional("lda_x+lda_c_pw", false)(gas);
  // Fitted functionals can be far off for the uniform gas, although they are not for atoms.
  const auto part = [&](double ratio) { return strength * (std::isfinite(ratio) ? std::clamp(ratio, 0.0, 1.2) : 1); };
  const std::string names =
      fmt::format("{:.3f}*lda_x+{:.3f}*lda_c_pw", std::abs(part(own.exchange[0] / lda.exchange[0])),
                  std::abs(part(own.correlation[0] / lda.correlation[0])));
  return std::make_shared<Semilocal>(DensityFunctional(names, 1));
}

std::string MetaGga::concavity(const Electrons& electrons) const {
  const GaussPoints points = points_on(electrons.mesh());
  const double tail = tail_density(electrons.mesh());
  DensityFunctional::Input fields = points.fields(electrons.channels);
  const Array rho = fields.rho.col(0);
  const Array slope = functional_.at(points.r(), fields, tail).d_laplacian.col(0);
  // A step of q, and the least density and curvature of the enhancement factor that are clear of round-off.
  constexpr double step = 1e-4, least_density = 1e-6, least_curvature = 1e-6;
  const Array per_q = 4 * density::fermi_wavevector(rho).square() * rho;
  fields.laplacian.col(0) += step * per_q;
  const Array change = functional_.at(points.r(), fields, tail).d_laplacian.col(0) - slope;
  const Array curvature = (rho > least_density).select(change / step * per_q / -density::exchange_heg(rho), 0.0);
  Index worst = 0;
  if (curvature.minCoeff(&worst) > -least_curvature) return "";
  return fmt::format(
      "The functional itself has no minimum: it is concave in the Laplacian of the density, most of all at r = {:.2g} "
      "bohr, so ever finer ripples lower its energy",
      points.r()[worst]);
}

Review MetaGga::review(const Electrons& electrons, const Energies& energy) const {
  const double tolerance = energy_tolerance(energy.total());
  const Energies on_points = (*this)(electrons).energy;
  const double size = std::abs(on_points.exchange) + std::abs(on_points.correlation);
  const Energies adaptive = functional_.integrated(electrons, std::min(1e-8, tolerance / 30 / size), tolerance);
  Review review{.correction = {.exchange = adaptive.exchange - on_points.exchange,
                               .correlation = adaptive.correlation - on_points.correlation}};
  // The correction removes the error of the points in first order. The panels do not see what the jumps of P′ add to
  // ∇²ρ.
  const double harmless = functional_.unpolarized().uses_laplacian() ? tolerance / 3 : 10 * tolerance;
  if (std::abs(review.correction.total()) > harmless) review.doubt = "the functional is not smooth on this density";
  if (!linear_in_laplacian_) review.remark = concavity(electrons);
  return review;
}

std::shared_ptr<Term> term_of(DensityFunctional functional) {
  if (functional.unpolarized().is_meta_gga()) return std::make_shared<MetaGga>(std::move(functional));
  return std::make_shared<Semilocal>(std::move(functional));
}

}  // namespace highz::scf
