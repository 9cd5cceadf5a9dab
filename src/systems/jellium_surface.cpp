#include "highz/systems/jellium_surface.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "half_space.hpp"
#include "highz/core/error.hpp"
#include "highz/core/pulay.hpp"
#include "highz/functionals/kohn_sham.hpp"
#include "highz/systems/jellium_cluster.hpp"
#include "highz/systems/ranges.hpp"
#include "uniform_gas.hpp"

namespace highz::systems {
namespace {

/// 1 at the surface and 0 at the profile's inner end, in steps that are smooth on the scale of the Fermi wavelength.
/// What lies below a step at depth d falls as 1/d³, or as 1/d for a functional with a term in |∇ρ|. Three steps are
/// combined so that both cancel.
Array fade(const density::Profile& surface) {
  const double depth = -surface.panels->edges().front();
  const auto step = [](double z, double reach) { return std::erfc(-14 * (z / reach + 0.6)) / 2; };
  return surface.points().unaryExpr(
      [&](double z) { return (80 * step(z, depth) - 81 * step(z, 0.75 * depth) + 14 * step(z, 0.5 * depth)) / 13; });
}

/// 1 inside the background.
Array inside(const density::Profile& surface) { return (surface.points() < 0).cast<double>(); }

class Potentials {
 public:
  Potentials(const HalfSpace& space, double rs)
      : space_(space), lda_(jellium_lda, false), bulk_(lda_(Array::Constant(1, bulk_density(rs)), {})) {}

  /// Exchange and correlation in the bulk: the potential, and the energy per volume.
  double bulk_potential() const { return bulk_.d_rho(0); }
  double bulk_energy() const { return bulk_.exchange[0] + bulk_.correlation[0]; }

  Array xc(const Array& rho) const { return lda_(rho, {}).d_rho.col(0) - bulk_potential(); }

  /// The Newton step toward self-consistency, if electrons responded as in Thomas–Fermi theory: δρ = −k_F δv/π².
  /// The electrostatic potential of ρ is screened within the same solve, since by itself it is huge.
  Array step(const Array& potential) const {
    const Array rho = space_.density(space_.orbitals(potential));
    const Array kappa_squared = 4 / pi * density::fermi_wavevector(rho);
    const Array electrostatic = potential - xc(rho);
    const Array source = 4 * pi * (rho - space_.background()) + kappa_squared * electrostatic;
    return space_.screened_potential(kappa_squared, source) - electrostatic;
  }

 private:
  const HalfSpace& space_;
  functionals::KohnShamFunctional lda_;
  functionals::KohnShamFunctional::Values bulk_;
};

/// The potential, and the number of iterations that it took.
std::pair<Array, int> self_consistent(const Potentials& potentials, Array potential, double rs,
                                      const SurfaceOptions& options) {
  constexpr int max_iterations = 400;
  const double scale = model_barrier_height(rs);
  std::vector<Trial> history;
  for (int iteration = 1; iteration <= max_iterations; ++iteration) {
    const Array step = potentials.step(potential);
    const double residual = step.abs().maxCoeff();
    if (options.on_iteration) options.on_iteration(iteration, residual);
    if (!std::isfinite(residual)) break;
    if (residual < 1e-9 * scale) return {potential, iteration};
    const Trial best = pulay_mix(history, {potential, step}, Vector::Ones(step.size()));
    // The barrier must stay above the Fermi level on the way.
    const Array change = best.input + 0.7 * best.residual - potential.matrix();
    const Index vacuum = potential.size() - 1;
    const double work_function = potential[vacuum] - std::pow(bulk_wavevector(rs), 2) / 2;
    potential += change * std::min({1.0, 0.1 * scale / change.abs().maxCoeff(),
                                    0.5 * work_function / std::max(-change[vacuum], 1e-300)});
  }
  throw ConvergenceError(fmt::format("the jellium surface at rs = {} does not converge", rs));
}

JelliumSurface describe(const HalfSpace& space, const Potentials& potentials, const Array& potential, double rs) {
  const double k_f = bulk_wavevector(rs);
  const double bulk = bulk_density(rs);
  const Array electrostatic = potential - potentials.xc(space.density(space.orbitals(potential)));
  JelliumSurface surface{.rs = rs, .profile = space.profile(potential)};
  const density::Profile& profile = surface.profile;
  const Array weights = surface_weights(profile);
  const Array charge = profile.spins[0].rho - bulk * inside(profile);
  surface.electrostatic = space.interpolate(electrostatic, profile.points());
  surface.kohn_sham = space.interpolate(potential, profile.points());
  surface.work_function = potential[potential.size() - 1] - k_f * k_f / 2;
  surface.kinetic_energy = (weights * (profile.spins[0].tau - 0.3 * k_f * k_f * bulk * inside(profile))).sum();
  surface.electrostatic_energy = (weights * charge * surface.electrostatic).sum() / 2;
  surface.edge_potential = electrostatic[space.edge()];
  surface.budd_vannimenus = k_f * k_f / 5 + potentials.bulk_potential() - potentials.bulk_energy() / bulk;
  surface.excess_charge = (weights * charge).sum() * k_f / bulk;
  return surface;
}

void check_sum_rules(const JelliumSurface& surface) {
  const double fermi_energy = std::pow(bulk_wavevector(surface.rs), 2) / 2;
  const double mismatch = (surface.edge_potential - surface.budd_vannimenus) / fermi_energy;
  if (std::abs(mismatch) < 1e-6 && std::abs(surface.excess_charge) < 1e-6 && surface.work_function > 0) return;
  throw ConvergenceError(fmt::format(
      "the jellium surface at rs = {} is not that of the semi-infinite gas: the Budd-Vannimenus rule is off by {:.1e} "
      "of the Fermi energy, neutrality by {:.1e}, and the work function is {:.3f}",
      surface.rs, mismatch, surface.excess_charge, surface.work_function));
}

}  // namespace

JelliumSurface jellium_surface(double rs, const SurfaceOptions& options) {
  check_jellium_surface(rs);
  // In a dense gas the screening length, which grows as sqrt(r_s), outreaches the Fermi wavelength.
  const HalfSpace space(rs, options.depth * std::max(1.0, std::sqrt(0.3 / rs)), options.refinement);
  const Potentials potentials(space, rs);
  const auto [potential, iterations] = self_consistent(potentials, model_barrier(space.z(), rs), rs, options);
  JelliumSurface surface = describe(space, potentials, potential, rs);
  surface.iterations = iterations;
  check_sum_rules(surface);
  return surface;
}

Array surface_weights(const density::Profile& surface) { return surface.weight * fade(surface); }

double bulk_energy(const functionals::Functional& functional, double rs) {
  const radial::Panels slab({0, 1}, 3);
  const Array rho = Array::Constant(3, bulk_density(rs));
  // Some formulas are 0/0 without a gradient, such as that of gga_k_meyer. Then s = 1e-6 stands for the limit, if
  // s = 1e-5 confirms that there is one.
  const Array gradient = 2 * bulk_wavevector(rs) * rho * Eigen::Array3d(0, 1e-6, 1e-5);
  const Array energy = functional(density::planar_profile(slab, {{rho, gradient, 0 * rho, density::tau_heg(rho)}}));
  const double negligible = 1e-4 * density::tau_heg(rho)[0];
  const double near = std::abs(energy[1] - energy[0]), far = std::abs(energy[2] - energy[0]);
  if (near < std::max(negligible, far / 2) && std::isfinite(far)) return energy[0] / rho[0];
  const bool has_limit = std::isinf(energy[1]) || std::abs(energy[2] - energy[1]) < 10 * negligible;
  return has_limit ? energy[1] / rho[0] : std::numeric_limits<double>::quiet_NaN();
}

double surface_energy(const functionals::Functional& functional, const density::Profile& surface, double rs,
                      const functionals::Accuracy& accuracy) {
  const double bulk = bulk_energy(functional, rs) * bulk_density(rs);
  if (std::isinf(bulk)) return bulk;
  if (std::isnan(bulk)) throw ConvergenceError("the functional is not finite in the bulk, at s = 0 and q = 0");
  const auto excess = [&](const density::Profile& points) -> Array {
    return fade(points) * (functional(points) - bulk * inside(points));
  };
  return functionals::energy(excess, surface, accuracy);
}

double liquid_drop_energy(double bulk_energy, double surface_energy, double rs, double electrons) {
  return bulk_energy * electrons + 4 * pi * rs * rs * surface_energy * std::pow(electrons, 2.0 / 3);
}

}  // namespace highz::systems
