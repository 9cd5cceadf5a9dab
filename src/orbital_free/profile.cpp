#include "orbital_free/profile.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "highz/density/ingredients.hpp"

namespace highz::orbital_free {
namespace {

/// Enough to interpolate ρ on an interval to round-off.
constexpr int profile_order = 12;

/// The intervals of the spline, and the straight tail down to where no functional sees any density.
radial::Panels profile_panels(const LogDensity& density) {
  std::vector<double> edges = density.breakpoints;
  if (!density.has_edge) {
    const double floor = std::min(density.coefficients[0], 0.0) + std::log(density::default_cutoff / 1000);
    const double width = 2 / std::abs(density.last_slope());
    for (int panel = 0; density.coefficients.tail<1>()[0] - 2 * panel > floor; ++panel)
      edges.push_back(edges.back() + width);
  }
  return {std::move(edges), profile_order};
}

}  // namespace

density::Profile profile_of(const Model& model, const LogDensity& density) {
  radial::Panels panels = profile_panels(density);
  const Derivatives phi = density.at(panels.points());
  const Array rho = phi.value.exp();
  const Array gradient = rho * phi.slope;
  const Array laplacian = rho * (phi.curvature + phi.slope * (phi.slope + 2 / panels.points()));
  // The minimiser has refused a functional that is not finite anywhere but in the far tail.
  const Array tau = model(rho, gradient, laplacian, functionals::Order::first).kinetic;
  density::Profile profile =
      density::spherical_profile(std::move(panels), {{rho, gradient, laplacian, tau.isFinite().select(tau, 0.0)}});
  if (!model.liu_parr().empty()) {
    const functionals::LiuParr series{model.liu_parr()};
    profile.spins[0].tau += series.tau(rho, functionals::liu_parr_integrals(profile.weight, rho, series.terms()));
  }
  return profile;
}

Potentials potentials_of(const Model& model, const Solution& solution, const density::Profile& profile) {
  const radial::Panels& panels = profile.panels.value();
  const density::Fields& fields = profile.spins[0];
  const Array& r = panels.points();
  Potentials v{.external = -model.z() / r, .hartree = Array::Zero(r.size())};
  if (model.has_hartree()) {
    const Array shell = 4 * pi * r * fields.rho;
    v.hartree = panels.antiderivative(shell * r) / r + (panels.weights() * shell).sum() - panels.antiderivative(shell);
  }
  // v = ∂e/∂ρ − ∇·(∂e/∂∇ρ) + ∇²(∂e/∂∇²ρ).
  const LocalEnergy e = model.xc(fields.rho, fields.gradient.col(0), fields.laplacian, functionals::Order::first);
  const Array flux = panels.derivative(e.d_laplacian) - e.d_gradient;
  v.xc = e.d_rho + panels.derivative(flux) + 2 * flux / r;
  const Array slope = fields.gradient.col(0) / fields.rho;
  const Array weizsaecker = slope.square() / 8 - fields.laplacian / fields.rho / 4;
  v.pauli = solution.chemical_potential - v.external - v.hartree - v.xc - weizsaecker;
  return v;
}

std::optional<Cusp> cusp_of(const Model& model, const LogDensity& density) {
  if (model.is_local()) return std::nullopt;
  const Array rho = density.coefficients.head<1>().array().exp();
  const Array gradient = rho * density.at(Array::Zero(1)).slope;
  const LocalEnergy e = model(rho, gradient, Array::Zero(1), functionals::Order::first);
  // A term in (∇²ρ)² leaves no cusp, and what the spline then has of one is its error.
  const double s = density.reduced_gradient_at_nucleus();
  Cusp cusp{rho[0], s < cusp_tolerance ? 0 : s};
  if (!model.kinetic_uses_laplacian() && model.liu_parr().empty()) cusp.f_s = (e.kinetic / density::tau_heg(rho))[0];
  return cusp;
}

}  // namespace highz::orbital_free
