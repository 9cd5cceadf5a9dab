// A shell with the radial function R and n_m electrons in Y_lm has the angular density A(x) = Σ n_m |Y_lm|², x = cos θ.
// With the angular Laplacian ΛA = (1 − x²) A″ − 2x A′, and |∇Y|² = Λ|Y|²/2 + l(l + 1)|Y|² on the unit sphere,
//     ρ = R² A,   ∇²ρ = (∇²R²) A + (R/r)² ΛA,   2τ = [R′² + l(l + 1) (R/r)²] A + (R/r)² ΛA/2.
#include "nonspherical.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace highz::observables {
namespace {

/// The ways to put electrons of one spin into |m| = 0, which holds one, and |m| = 1 … l, which hold two each.
std::vector<std::vector<int>> spin_fillings(int l, int electrons) {
  if (l == 0) return electrons <= 1 ? std::vector<std::vector<int>>{{electrons}} : std::vector<std::vector<int>>{};
  std::vector<std::vector<int>> all;
  for (int last = 0; last <= std::min(2, electrons); ++last)
    for (std::vector<int>& filling : spin_fillings(l - 1, electrons - last)) {
      filling.push_back(last);
      all.push_back(std::move(filling));
    }
  return all;
}

/// A, dA/dθ and ΛA.
struct Angular {
  Array value, slope, laplacian;
};

Angular uniform_shell(double electrons, const Array& x) {
  return {Array::Constant(x.size(), electrons / (4 * pi)), 0 * x, 0 * x};
}

Angular filled_by_m(const std::vector<int>& electrons, const Array& x) {
  // A is a polynomial of degree 2l, so 2l + 1 values fix it.
  const int l = static_cast<int>(electrons.size()) - 1;
  const Array nodes = radial::gauss_legendre(2 * l + 1).nodes;
  Vector values = Vector::Zero(nodes.size());
  for (int m = 0; m <= l; ++m)
    for (Index i = 0; i < nodes.size(); ++i)
      values[i] += electrons[m] * std::pow(std::sph_legendre(l, m, std::acos(nodes[i])), 2);
  const Matrix d = radial::differentiation_matrix(nodes);
  const Matrix at_x = radial::interpolation_matrix(nodes, x);
  const Array first = at_x * (d * values);
  const Array second = at_x * (d * (d * values));
  return {at_x * values, -(1 - x.square()).sqrt() * first, (1 - x.square()) * second - 2 * x * first};
}

/// f(r) g(x) on all points, with the radius running fastest.
Array outer_product(const Array& of_radius, const Array& of_angle) {
  const Matrix product = of_radius.matrix() * of_angle.matrix().transpose();
  return product.reshaped();
}

void add_shell(density::Fields& fields, const radial::Mesh& mesh, const scf::Orbital& orbital,
               const radial::Panels& radii, const Angular& angular) {
  const Array& r = radii.points();
  const Array p = mesh.interpolate(orbital.p, r);
  const Array p_slope = radii.derivative(p);
  const Array value = p / r;
  const Array slope = (p_slope - value) / r;
  const Array over_r = (value / r).square();
  fields.rho += outer_product(value.square(), angular.value);
  fields.gradient.col(0) += outer_product(2 * value * slope, angular.value);
  fields.gradient.col(1) += outer_product(value.square() / r, angular.slope);
  fields.laplacian += outer_product(2 * (value * radii.derivative(p_slope) / r + slope.square()), angular.value) +
                      outer_product(over_r, angular.laplacian);
  fields.tau += outer_product((slope.square() + orbital.l * (orbital.l + 1) * over_r) / 2, angular.value) +
                outer_product(over_r / 4, angular.laplacian);
}

}  // namespace

std::vector<ShellFilling> shell_fillings(int l, int electrons) {
  std::vector<ShellFilling> all;
  for (int down = 0; 2 * down <= electrons; ++down)
    for (const std::vector<int>& majority : spin_fillings(l, electrons - down))
      for (const std::vector<int>& minority : spin_fillings(l, down)) all.push_back({majority, minority});
  return all;
}

density::Profile nonspherical_profile(const scf::Wavefunction& wavefunction, std::size_t shell,
                                      const ShellFilling& filling, const radial::Panels& radii, int angles) {
  const radial::Rule rule = radial::gauss_legendre(angles);
  const Array x = (rule.nodes + 1) / 2;
  density::Profile profile{.weight = outer_product(2 * pi * radii.points().square() * radii.weights(), rule.weights)};
  const Array zero = Array::Zero(profile.size());
  for (const bool up : {true, false}) {
    density::Fields fields{zero, Eigen::ArrayXXd::Zero(profile.size(), 3), zero, zero};
    for (std::size_t i = 0; i < wavefunction.orbitals.size(); ++i) {
      const scf::Orbital& orbital = wavefunction.orbitals[i];
      add_shell(fields, wavefunction.mesh, orbital, radii,
                i == shell ? filled_by_m(up ? filling.up : filling.down, x)
                           : uniform_shell(up ? orbital.up : orbital.down, x));
    }
    profile.spins.push_back(std::move(fields));
  }
  return profile;
}

}  // namespace highz::observables
