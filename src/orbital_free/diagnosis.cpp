#include "orbital_free/diagnosis.hpp"

#include <fmt/format.h>

#include <cmath>

namespace highz::orbital_free {
namespace {

using functionals::Order;

/// With the first term of Liu and Parr, the one that grows fastest with the density.
Array energy_per_volume(const Model& model, const Array& rho, const Array& gradient, const Array& laplacian) {
  const Array e = model(rho, gradient, laplacian, Order::first).energy;
  return model.liu_parr().empty() ? e : Array(e + model.liu_parr().front() * rho.pow(5.0 / 3));
}

/// All electrons in a hydrogenic cloud, with ripples ln ρ → ln ρ + a sin kr that are short beside it. They leave the
/// electrostatic energy as it is. If they take away the kinetic energy, nothing keeps the cloud from shrinking.
bool ripples_cancel_kinetic_energy(const Model& model) {
  constexpr int phases = 16;
  // So dense that exchange is about 1e-6 of the kinetic energy of the uniform gas.
  constexpr double central_density = 1e18;
  const radial::Panels panels({0, 3, 12}, 6);
  const auto for_all_phases = [](const Array& values) -> Array { return values.replicate(phases, 1); };
  const Array x = for_all_phases(panels.points()), volume = x.square() * for_all_phases(panels.weights());
  const Array phase = Array::NullaryExpr(x.size(), [&](Index i) {
    return (std::floor(static_cast<double>(i) / static_cast<double>(panels.points().size())) + 0.5) * 2 * pi / phases;
  });
  const double size = std::cbrt(model.electrons() / (8 * pi * central_density));
  const double scale = std::max(std::cbrt(3 * pi * pi * central_density), 1 / size);
  for (const double amplitude : {0.01, 0.3, 1.5}) {
    const Array ripple = (amplitude * phase.sin()).exp();
    const Array rho = central_density * (-x).exp() * ripple / ripple.mean();
    const double uniform = (volume * density::tau_heg(rho)).sum();
    for (const double wavenumber : {10.0, 300.0, 1e6}) {
      const double k = wavenumber * scale;
      const Array slope = amplitude * k * phase.cos() - 1 / size;
      const Array laplacian = slope * (slope + 2 / (x * size)) - amplitude * k * k * phase.sin();
      const Array e = volume * energy_per_volume(model, rho, rho * slope, rho * laplacian);
      // Long ripples must make the energy negative, beyond the error of the sum. Short ones need only take it to zero.
      if (e.sum() + 1e-9 * e.abs().sum() < (wavenumber < 1e6 ? -0.05 : 1e-6) * uniform) return true;
    }
  }
  return false;
}

/// Whether the energy per electron falls ever further as the density thins out, as a term in ρ ln ρ makes it do.
bool dilution_gains_without_end(const Model& model) {
  const Array rho = Eigen::Array3d(1e-8, 1e-11, 1e-14), zero = Array::Zero(3);
  const Array e = energy_per_volume(model, rho, zero, zero) / rho;
  return e[2] < 0 && e[1] < e[0] && e[2] - e[1] < 0.9 * (e[1] - e[0]);
}

/// Some electrons in a hydrogenic cloud, far smaller than any shell, whose energy is negative and falls as it shrinks.
bool charge_falls_into_nucleus(const Model& model) {
  const radial::Panels panels({0, 0.25, 1, 3, 7, 15, 30}, points_per_panel);
  const Array& x = panels.points();
  const auto energy = [&](double electrons, double size) {
    const Array rho = electrons / (8 * pi * size * size * size) * (-x).exp();
    const Array e = energy_per_volume(model, rho, -rho / size, rho * (1 - 2 / x) / (size * size));
    const Array volume = 4 * pi * size * size * size * x.square() * panels.weights();
    // The second term covers the error of the quadrature.
    return (volume * (e + 1e-6 * e.abs())).sum() - model.z() * electrons / (2 * size);
  };
  const double size = 1e-12 / model.z();
  for (const double most : {model.electrons(), 1.0, 1e-3, 1e-6, 1e-9, 1e-12}) {
    const double electrons = std::min(most, model.electrons());
    const double larger = energy(electrons, 10 * size);
    if (larger < 0 && energy(electrons, size) < 5 * larger) return true;
  }
  return false;
}

}  // namespace

std::string collapse_of(const Model& model) {
  if (charge_falls_into_nucleus(model)) return "the kinetic energy does not keep charge from falling into the nucleus";
  if (ripples_cancel_kinetic_energy(model))
    return "ripples in the density take away its kinetic energy, and it then shrinks onto the nucleus";
  if (dilution_gains_without_end(model)) return "the electrons gain ever more energy as they spread out";
  return {};
}

bool collapses(const Model& model, const LogDensity& density) {
  // A negative kinetic energy that does not scale as γ², as that of ρ ln ρ does not, is no collapse.
  const LogDensity shrunk = density.scaled(1e6);
  return State(model, Grid(shrunk), shrunk.coefficients).energy.kinetic < 0;
}

std::string concavity_of(const Model& model, const Grid& grid, const State& state) {
  // Second derivatives are differences of first ones, and below this fraction of them they are noise.
  constexpr double noise = 1e-7;
  const LocalEnergy& e = state.e;
  const Array d_rho_rho = e.d_rho_rho + liu_parr_locally(model, state, state.rho).curvature;
  const Array k_f = density::fermi_wavevector(state.rho);
  const Array electrons = state.rho * grid.r().cube();
  Index peak = 0;
  electrons.maxCoeff(&peak);
  for (Index i = 0; i < grid.inside() && (i <= peak || electrons[i] > negligible_electrons); ++i) {
    if (model.is_local()) {
      if (d_rho_rho[i] < 0) return fmt::format("concave in the density where that is {:.2g}", state.rho[i]);
      continue;
    }
    const double gradient = state.rho[i] * std::max(std::abs(state.phi.slope[i]), k_f[i]);
    const double laplacian = state.rho[i] * std::max(std::abs(state.laplacian[i]), k_f[i] * k_f[i]);
    const double laplacian_noise = noise * std::abs(e.d_laplacian[i]);
    if (e.d_laplacian_laplacian[i] * laplacian < -laplacian_noise)
      return "concave in the Laplacian near " + reduced_variables_at(state, i);
    const bool first_order = e.d_laplacian_laplacian[i] * laplacian <= laplacian_noise &&
                             std::abs(e.d_gradient_laplacian[i]) * gradient <= laplacian_noise;
    if (first_order && e.d_gradient_gradient[i] * gradient < -noise * std::abs(e.d_gradient[i]))
      return fmt::format("concave in the gradient near s = {:.2g}", std::abs(state.phi.slope[i]) / (2 * k_f[i]));
  }
  return {};
}

std::string escape_of(const Model& model, const Grid& grid, const State& state, double mu) {
  if (!model.has_hartree() || model.electrons() <= model.z()) return {};
  if (mu >= 0) return "the chemical potential is not negative";
  // A thin spherical shell far away always has a slightly negative μ, since exchange falls more slowly than 1/r.
  const Array net_charge = model.z() - model.electrons() + grid.outside(state.charge);
  if ((net_charge < 0 && state.phi.slope > 0 && state.rho * grid.r().cube() > 1e-6).any())
    return "the outermost electrons leave the atom";
  return {};
}

std::string reduced_variables_at(const State& state, Index point) {
  const double twice_k_f = 2 * std::cbrt(3 * pi * pi * state.rho[point]);
  return fmt::format("s = {:.2g} and q = {:.2g}", std::abs(state.phi.slope[point]) / twice_k_f,
                     state.laplacian[point] / (twice_k_f * twice_k_f));
}

}  // namespace highz::orbital_free
