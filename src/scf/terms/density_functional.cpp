#include "scf/terms/density_functional.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "highz/core/error.hpp"
#include "highz/functionals/functional.hpp"
#include "scf/profile.hpp"

namespace highz::scf {
namespace {

/// As in ", s = 1.2 and q = -3", for one spin at one point. An LDA, which is given no gradient, has neither.
std::string reduced_variables_at(const DensityFunctional::Input& input, Index spin, Index point) {
  if ((input.gradient == 0).all()) return "";
  const Array tau = input.tau.size() > 0 ? Array(input.tau.col(spin)) : Array::Zero(input.rho.rows());
  const density::Fields fields{input.rho.col(spin), input.gradient.col(spin), input.laplacian.col(spin), tau};
  const density::Ingredients local = density::ingredients(static_cast<double>(input.rho.cols()) * fields);
  if (input.tau.size() == 0) return fmt::format(", s = {:.4g} and q = {:.4g}", local.s[point], local.q[point]);
  return fmt::format(", s = {:.4g}, q = {:.4g} and alpha = {:.4g}", local.s[point], local.q[point], local.alpha[point]);
}

DensityFunctional::Input input_of(const density::Profile& profile) {
  const Eigen::ArrayXXd empty(profile.size(), profile.spins.size());
  DensityFunctional::Input input{empty, empty, empty, empty};
  for (Index s = 0; s < empty.cols(); ++s) {
    input.rho.col(s) = profile.spins[s].rho;
    input.gradient.col(s) = profile.spins[s].gradient.col(0);
    input.laplacian.col(s) = profile.spins[s].laplacian;
    input.tau.col(s) = profile.spins[s].tau;
  }
  return input;
}

}  // namespace

DensityFunctional::Values DensityFunctional::at(const Array& r, const Input& input, double tail) const {
  Values values = (*this)(input);
  const auto mend = [&](auto&& value, const Array& density, Index spin) {
    if (value.allFinite()) return;
    Index worst = 0;
    if (value.isFinite().select(0.0, density).maxCoeff(&worst) > tail)
      throw ConvergenceError(
          fmt::format("the functional is not finite at r = {:.3g} bohr, where the density is {:.1e}{}", r[worst],
                      density[worst], reduced_variables_at(input, spin, worst)));
    value = value.isFinite().select(value, 0.0);
  };
  for (Eigen::ArrayXXd* derivative : {&values.d_rho, &values.d_gradient, &values.d_laplacian, &values.d_tau})
    for (Index s = 0; s < derivative->cols(); ++s) mend(derivative->col(s), input.rho.col(s), s);
  mend(values.exchange, input.rho.rowwise().sum(), 0);
  mend(values.correlation, input.rho.rowwise().sum(), 0);
  return values;
}

Energies DensityFunctional::integrated(const Electrons& electrons, double precision, double tolerance) const {
  const density::Profile profile = density_profile(electrons.mesh(), electrons.channels);
  const auto integral = [&](Array Values::* part) {
    const auto on_profile = [&](const density::Profile& points) -> Array { return (*this)(input_of(points)).*part; };
    const functionals::Integral result = functionals::integrate(on_profile, profile, {.tolerance = precision});
    if (result.outcome == functionals::Integral::Outcome::divergent)
      throw ConvergenceError("the functional's energy diverges on its own density");
    if (std::isnan(result.value) || (result.error > tolerance && !result.remark.empty()))
      throw ConvergenceError("the functional " + result.remark);
    return result.value;
  };
  return {.exchange = integral(&Values::exchange), .correlation = integral(&Values::correlation)};
}

double tail_density(const radial::Mesh& mesh) {
  // A Rydberg electron is spread thin, so the value falls with the volume of a mesh larger than any ground state's.
  constexpr double largest_ground_state = 200;
  return 1e-11 * std::min(1.0, std::pow(largest_ground_state / mesh.edges().back(), 3));
}

}  // namespace highz::scf
