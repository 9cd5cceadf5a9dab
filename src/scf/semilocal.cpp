#include "semilocal.hpp"

namespace highz::scf {
namespace {

/// ρ′ = Σ q 2R R′/4π from the orbitals, which are smoother than the density.
Array density_gradient(const radial::Mesh& mesh, const Channel& channel) {
  Array gradient = Array::Zero(mesh.size());
  const Array q = channel.own(channel.occupation);
  for (Index a = 0; a < q.size(); ++a) {
    const Array p = channel.states.p.col(a);
    gradient += q[a] * p * (mesh.derivative(p) - p * mesh.inverse_r());
  }
  channel.team().add_up(gradient);
  return gradient * mesh.inverse_r().square() / (2 * pi);
}

}  // namespace

Semilocal semilocal(const radial::Mesh& mesh, const functionals::KohnShamFunctional& functional,
                    const Channels& channels) {
  const auto spins = static_cast<Index>(channels.size());
  const Array area = 4 * pi * mesh.r().square();
  const Array inverse_area = mesh.inverse_r().square() / (4 * pi);
  Eigen::ArrayXXd rho(mesh.size(), spins);
  Eigen::ArrayXXd gradient = Eigen::ArrayXXd::Zero(mesh.size(), spins);
  for (Index s = 0; s < spins; ++s) {
    rho.col(s) = channels[s].density() * inverse_area;
    if (functional.uses_gradient()) gradient.col(s) = density_gradient(mesh, channels[s]);
  }
  const functionals::KohnShamFunctional::Values values = functional(rho, gradient);
  Semilocal result{(mesh.weights() * area * values.exchange).sum(), (mesh.weights() * area * values.correlation).sum(),
                   values.d_rho.matrix()};
  if (!functional.uses_gradient()) return result;
  for (Index s = 0; s < spins; ++s) {
    // The gradient term fades out before libxc's density threshold cuts it off, and the derivative finds a step there.
    constexpr double fading_density = 1e-11;
    const Array fading = rho.col(s) / (rho.col(s) + fading_density);
    result.potential.col(s).array() -= fading * inverse_area * mesh.derivative(area * values.d_gradient.col(s));
  }
  return result;
}

}  // namespace highz::scf
