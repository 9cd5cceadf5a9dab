#include "scf/terms/semilocal.hpp"

#include <cmath>

#include "scf/accuracy.hpp"

namespace highz::scf {
namespace {

/// ρ′ = Σ q 2R R′/4π from the orbitals, which are smoother than the density.
Array density_gradient(const radial::Mesh& mesh, const Channel& channel) {
  Matrix slopes = channel.states.p;
  for (auto p : slopes.colwise()) p = mesh.derivative(p) - p.array() * mesh.inverse_r();
  return channel.sum_of_products(slopes) * mesh.inverse_r().square() / (2 * pi);
}

/// In the tail the potential fades into its local part ∂e/∂ρ, kept within a few times that of the uniform gas.
Array faded(const Array& potential, const Array& local, const Array& rho, const Array& total_rho, double tail) {
  const Array bound = 4 * (6 / pi * total_rho).unaryExpr([](double x) { return std::cbrt(x); });
  const Array inside = above_tail(rho, tail);
  return inside * potential + (1 - inside) * local.min(bound).max(-bound);
}

}  // namespace

Contribution Semilocal::operator()(const Electrons& electrons) const {
  const radial::Mesh& mesh = electrons.mesh();
  const bool uses_gradient = functional_.unpolarized().uses_gradient();
  const Array area = 4 * pi * mesh.r().square();
  const Array inverse_area = mesh.inverse_r().square() / (4 * pi);
  Eigen::ArrayXXd rho = Eigen::ArrayXXd::Zero(mesh.size(), std::ssize(electrons.channels));
  // The Laplacian is for the message about a point where e is not finite.
  Eigen::ArrayXXd gradient = rho, laplacian = rho;
  for (Index s = 0; s < rho.cols(); ++s) {
    rho.col(s) = electrons.channels[s].density() * inverse_area;
    if (!uses_gradient) continue;
    gradient.col(s) = density_gradient(mesh, electrons.channels[s]);
    laplacian.col(s) = mesh.derivative(gradient.col(s)) + 2 * gradient.col(s) * mesh.inverse_r();
  }
  const DensityFunctional::Values values = functional_.at(mesh.r(), {rho, gradient, laplacian}, tail_density(mesh));

  const auto integral = [&](const Array& f) { return (mesh.weights() * area * f).sum(); };
  Contribution result{.energy = {.exchange = integral(values.exchange), .correlation = integral(values.correlation)},
                      .xc_potential = Matrix(rho.rows(), rho.cols())};
  // Scaling takes ρ to λ³ρ, ρ′ to λ⁴ρ′ and the volume to λ⁻³ times itself.
  result.scaling_derivative =
      integral((3 * rho * values.d_rho + 4 * gradient * values.d_gradient).rowwise().sum()) - 3 * result.energy.total();
  for (Index s = 0; s < rho.cols(); ++s) {
    Array v = values.d_rho.col(s);
    if (uses_gradient) v -= inverse_area * mesh.derivative(area * values.d_gradient.col(s));
    result.xc_potential.col(s) = faded(v, values.d_rho.col(s), rho.col(s), rho.rowwise().sum(), tail_density(mesh));
  }
  return result;
}

Review Semilocal::review(const Electrons& electrons, const Energies& energy) const {
  const double tolerance = energy_tolerance(energy.total());
  const Energies adaptive = functional_.integrated(electrons, 1e-11, tolerance);
  const Energies on_nodes = (*this)(electrons).energy;
  const Energies change{.exchange = adaptive.exchange - on_nodes.exchange,
                        .correlation = adaptive.correlation - on_nodes.correlation};
  // The two quadratures always differ by a little, and that of the nodes agrees better with the other energies.
  if (std::abs(change.total()) < tolerance / 100) return {};
  return {change, std::abs(change.total()) > tolerance ? "the functional is not smooth on this density" : ""};
}

}  // namespace highz::scf
