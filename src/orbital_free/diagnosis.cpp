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

/// Ripples ln ρ = const + a sin kx leave the electrostatic energy as it is. If they take away the kinetic energy,
/// nothing keeps the density from shrinking onto the nucleus.
bool ripples_cancel_kinetic_energy(const Model& model) {
  constexpr int points = 64;
  // So dense that exchange is below 1e-4 of the kinetic energy of the uniform gas.
  constexpr double mean_density = 1e12;
  const Array phase = (Array::LinSpaced(points, 0, points - 1) + 0.5) * (2 * pi / points);
  const double k_f = std::cbrt(3 * pi * pi * mean_density);
  for (const double amplitude : {0.01, 0.3, 2.0}) {
    const Array rho = mean_density * (amplitude * phase.sin()).exp();
    for (const double wavenumber : {1.0, 3.0, 10.0, 1e2, 1e4, 1e6}) {
      const double k = wavenumber * k_f;
      const Array slope = amplitude * k * phase.cos();
      const Array e =
          energy_per_volume(model, rho, rho * slope, rho * (slope.square() - amplitude * k * k * phase.sin()));
      // Long ripples must make the energy negative. Short ones need only take it to zero.
      const double margin = (wavenumber < 1e6 ? -1e-3 : 1e-5) * density::tau_heg(rho).mean();
      if (e.mean() + 1e-12 * e.abs().mean() < margin) return true;
    }
  }
  return false;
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
  for (const double electrons : {1.0, 1e-3, 1e-6, 1e-9, 1e-12}) {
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
  return {};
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
      return "concave in the Laplacian at " + reduced_variables_at(state, i);
    const bool first_order = e.d_laplacian_laplacian[i] * laplacian <= laplacian_noise &&
                             std::abs(e.d_gradient_laplacian[i]) * gradient <= laplacian_noise;
    if (first_order && e.d_gradient_gradient[i] * gradient < -noise * std::abs(e.d_gradient[i]))
      return fmt::format("concave in the gradient at s = {:.2g}", std::abs(state.phi.slope[i]) / (2 * k_f[i]));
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
