#include "scf/terms/semilocal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "highz/core/error.hpp"
#include "highz/functionals/functional.hpp"
#include "scf/accuracy.hpp"
#include "scf/profile.hpp"

namespace highz::scf {
namespace {

using Values = functionals::KohnShamFunctional::Values;

/// ρ′ = Σ q 2R R′/4π from the orbitals, which are smoother than the density.
Array density_gradient(const radial::Mesh& mesh, const Channel& channel) {
  Matrix slopes = channel.states.p;
  for (auto p : slopes.colwise()) p = mesh.derivative(p) - p.array() * mesh.inverse_r();
  return channel.sum_of_products(slopes) * mesh.inverse_r().square() / (2 * pi);
}

/// The potential where the density is lower moves the energy by far less than 1e-12 Ha. A Rydberg electron is spread
/// thin, so the value falls with the volume of a mesh that is larger than that of any ground state.
double tail_density(const radial::Mesh& mesh) {
  constexpr double largest_ground_state = 200;
  return 1e-11 * std::min(1.0, std::pow(largest_ground_state / mesh.edges().back(), 3));
}

/// As in ", s = 1.2 and q = -3", for one spin at one node. An LDA, which is given no gradient, has neither.
std::string reduced_variables_at(const radial::Mesh& mesh, const Eigen::ArrayXXd& rho, const Eigen::ArrayXXd& gradient,
                                 Index spin, Index node) {
  if ((gradient == 0).all()) return "";
  const Array laplacian = mesh.derivative(gradient.col(spin)) + 2 * gradient.col(spin) * mesh.inverse_r();
  const density::Fields fields{rho.col(spin), gradient.col(spin), laplacian, Array::Zero(mesh.size())};
  const density::Ingredients local = density::ingredients(static_cast<double>(rho.cols()) * fields);
  return fmt::format(", s = {:.4g} and q = {:.4g}", local.s[node], local.q[node]);
}

/// Sets to zero what is not finite in the tail. Anywhere else it is an error.
void require_finite(Values& values, const radial::Mesh& mesh, const Eigen::ArrayXXd& rho,
                    const Eigen::ArrayXXd& gradient) {
  const auto mend = [&](auto&& value, const Array& density, Index spin) {
    Index worst = 0;
    if (value.isFinite().select(0.0, density).maxCoeff(&worst) > tail_density(mesh))
      throw ConvergenceError(
          fmt::format("the functional is not finite at r = {:.3g} bohr, where the density is {:.1e}{}", mesh.r()[worst],
                      density[worst], reduced_variables_at(mesh, rho, gradient, spin, worst)));
    value = value.isFinite().select(value, 0.0);
  };
  for (Index s = 0; s < rho.cols(); ++s) {
    mend(values.d_rho.col(s), rho.col(s), s);
    mend(values.d_gradient.col(s), rho.col(s), s);
  }
  mend(values.exchange, rho.rowwise().sum(), 0);
  mend(values.correlation, rho.rowwise().sum(), 0);
}

/// In the tail of a spin density, ρ′/ρ turns into noise, and many formulas have a potential that grows without bound.
/// There the potential fades into its local part ∂e/∂ρ, kept within a few times that of the uniform gas.
Array faded(const Array& potential, const Array& local, const Array& rho, const Array& total_rho, double tail) {
  const Array bound = 4 * (6 / pi * total_rho).unaryExpr([](double x) { return std::cbrt(x); });
  const Array inside = rho.square() / (rho.square() + tail * tail);
  return inside * potential + (1 - inside) * local.min(bound).max(-bound);
}

/// One part of the energy density as a functional of a profile.
functionals::Functional on_profiles(const functionals::KohnShamFunctional& functional, Array Values::* part) {
  return [&functional, part](const density::Profile& profile) -> Array {
    Eigen::ArrayXXd rho(profile.size(), profile.spins.size());
    Eigen::ArrayXXd gradient(rho.rows(), rho.cols());
    for (Index s = 0; s < rho.cols(); ++s) {
      rho.col(s) = profile.spins[s].rho;
      gradient.col(s) = profile.spins[s].gradient.col(0);
    }
    return functional(rho, gradient).*part;
  };
}

}  // namespace

Contribution Semilocal::operator()(const Electrons& electrons) const {
  const radial::Mesh& mesh = electrons.mesh();
  const functionals::KohnShamFunctional& e = functional(electrons.channels);
  const Array area = 4 * pi * mesh.r().square();
  const Array inverse_area = mesh.inverse_r().square() / (4 * pi);
  Eigen::ArrayXXd rho(mesh.size(), electrons.channels.size());
  Eigen::ArrayXXd gradient = Eigen::ArrayXXd::Zero(rho.rows(), rho.cols());
  for (Index s = 0; s < rho.cols(); ++s) {
    rho.col(s) = electrons.channels[s].density() * inverse_area;
    if (e.uses_gradient()) gradient.col(s) = density_gradient(mesh, electrons.channels[s]);
  }
  Values values = e(rho, gradient);
  require_finite(values, mesh, rho, gradient);

  const auto integral = [&](const Array& f) { return (mesh.weights() * area * f).sum(); };
  Contribution result{.energy = {.exchange = integral(values.exchange), .correlation = integral(values.correlation)},
                      .xc_potential = Matrix(rho.rows(), rho.cols())};
  // Scaling takes ρ to λ³ρ, ρ′ to λ⁴ρ′ and the volume to λ⁻³ times itself.
  result.scaling_derivative =
      integral((3 * rho * values.d_rho + 4 * gradient * values.d_gradient).rowwise().sum()) - 3 * result.energy.total();
  for (Index s = 0; s < rho.cols(); ++s) {
    Array v = values.d_rho.col(s);
    if (e.uses_gradient()) v -= inverse_area * mesh.derivative(area * values.d_gradient.col(s));
    result.xc_potential.col(s) = faded(v, values.d_rho.col(s), rho.col(s), rho.rowwise().sum(), tail_density(mesh));
  }
  return result;
}

Review Semilocal::review(const Electrons& electrons, const Energies& energy) const {
  const density::Profile profile = density_profile(electrons.mesh(), electrons.channels);
  const double tolerance = energy_tolerance(energy.total());
  const auto integral = [&](Array Values::* part) {
    const functionals::Integral result =
        functionals::integrate(on_profiles(functional(electrons.channels), part), profile, {.tolerance = 1e-11});
    if (result.outcome == functionals::Integral::Outcome::divergent)
      throw ConvergenceError("the functional's energy diverges on its own density");
    if (std::isnan(result.value) || result.error > tolerance) throw ConvergenceError("the functional " + result.remark);
    return result.value;
  };
  const Energies on_nodes = (*this)(electrons).energy;
  const Energies change{.exchange = integral(&Values::exchange) - on_nodes.exchange,
                        .correlation = integral(&Values::correlation) - on_nodes.correlation};
  // The two quadratures always differ by a little, and that of the nodes agrees better with the other energies.
  if (std::abs(change.total()) < tolerance / 100) return {};
  return {change, std::abs(change.total()) > tolerance ? "the functional is not smooth on this density" : ""};
}

}  // namespace highz::scf
