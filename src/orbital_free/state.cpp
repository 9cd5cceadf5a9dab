#include "orbital_free/state.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace highz::orbital_free {
namespace {

double liu_parr_power(Index j) { return 1 + 2.0 / (3.0 * static_cast<double>(j)); }

double liu_parr_energy(const Model& model, const State& state) {
  return functionals::LiuParr{model.liu_parr()}.energy(state.liu_parr_integrals);
}

/// Sets to zero what is not finite. Returns the densest such point outside the negligible tail.
std::optional<Index> mend_tail(LocalEnergy& e, const Array& rho, const Array& r) {
  Array sum = Array::Zero(rho.size());
  for (const auto part : all_partials) sum += e.*part;
  if (sum.allFinite()) return std::nullopt;
  for (const auto part : all_partials) e.*part = sum.isFinite().select(e.*part, 0.0);
  for (Array* part : {&e.kinetic, &e.exchange, &e.correlation}) *part = sum.isFinite().select(*part, 0.0);
  const Array electrons = rho * r.cube();
  Index peak = 0;
  electrons.maxCoeff(&peak);
  for (Index i = 0; i < rho.size(); ++i)
    if (!std::isfinite(sum[i]) && (i <= peak || electrons[i] > negligible_electrons)) return i;
  return std::nullopt;
}

/// The factors of B, B′ and B″ in the first variation of E − μN by δρ = ρB, for which
///     δρ′ = ρ (φ′B + B′),    δ∇²ρ = B∇²ρ + ρ (2φ′ + 2/r) B′ + ρB″.
Derivatives first_variation(const Model& model, const Grid& grid, const State& state, double mu) {
  const LocalEnergy& e = state.e;
  const Array potential = state.electrostatic_potential - mu + liu_parr_locally(model, state, state.rho).slope;
  return {state.charge * (e.d_rho + potential + e.d_gradient * state.phi.slope + e.d_laplacian * state.laplacian),
          state.charge * (e.d_gradient + 2 * e.d_laplacian * (state.phi.slope + grid.r().inverse())),
          state.charge * e.d_laplacian};
}

}  // namespace

State::State(const Model& model, const Grid& grid, Vector spline_coefficients)
    : coefficients(std::move(spline_coefficients)),
      phi(grid.derivatives(coefficients)),
      rho(phi.value.exp()),
      laplacian(phi.curvature + phi.slope * (phi.slope + 2 / grid.r())),
      charge(grid.weight() * rho),
      e(model(rho, rho * phi.slope, rho * laplacian, functionals::Order::second)),
      hartree_potential(Array::Zero(grid.size())),
      electrostatic_potential(-model.z() / grid.r()),
      liu_parr_integrals(functionals::liu_parr_integrals(grid.weight(), rho, std::ssize(model.liu_parr()))),
      undefined_at(mend_tail(e, rho, grid.r())) {
  if (model.has_hartree()) {
    // Far out, the net charge is what remains of Z and N, and must not carry their round-off.
    const Array inner = grid.within(charge);
    const Array net = (inner < model.electrons() / 2)
                          .select(inner - model.z(), (model.electrons() - model.z()) - grid.outside(charge));
    const Array from_outside = grid.outside(charge / grid.r());
    hartree_potential = inner / grid.r() + from_outside;
    electrostatic_potential = net / grid.r() + from_outside;
  }
  energy = {.kinetic = (grid.weight() * e.kinetic).sum() + liu_parr_energy(model, *this),
            .nuclear = -model.z() * (charge / grid.r()).sum(),
            .hartree = (charge * hartree_potential).sum() / 2,
            .exchange = (grid.weight() * e.exchange).sum(),
            .correlation = (grid.weight() * e.correlation).sum()};
}

Derivatives liu_parr_locally(const Model& model, const State& state, const Array& rho) {
  const Array zero = Array::Zero(rho.size());
  Derivatives sum{zero, zero, zero};
  for (Index j = 1; j <= state.liu_parr_integrals.size(); ++j) {
    const double power = liu_parr_power(j);
    const double factor = j * model.liu_parr()[j - 1] * std::pow(state.liu_parr_integrals[j - 1], j - 1);
    const Array per_electron = factor * rho.pow(power - 1);
    sum.value += per_electron * rho;
    sum.slope += power * per_electron;
    sum.curvature += power * (power - 1) * per_electron / rho;
  }
  return sum;
}

Vector energy_gradient(const Model& model, const Grid& grid, const State& state) {
  const auto [a, b, c] = first_variation(model, grid, state, 0);
  return grid.moments(a, b, c);
}

Matrix second_variation(const Model& model, const Grid& grid, const State& state) {
  const LocalEnergy& e = state.e;
  const Array d_rho_rho = e.d_rho_rho + liu_parr_locally(model, state, state.rho).curvature;
  std::vector<Eigen::Matrix3d> forms(grid.size());
  for (Index i = 0; i < grid.size(); ++i) {
    const double slope = state.phi.slope[i];
    Eigen::Matrix3d to_fields, partials;
    // clang-format off
    to_fields << 1,                  0,                             0,
                 slope,              1,                             0,
                 state.laplacian[i], 2 * (slope + 1 / grid.r()[i]), 1;
    partials << d_rho_rho[i],         e.d_rho_gradient[i],       e.d_rho_laplacian[i],
                e.d_rho_gradient[i],  e.d_gradient_gradient[i],  e.d_gradient_laplacian[i],
                e.d_rho_laplacian[i], e.d_gradient_laplacian[i], e.d_laplacian_laplacian[i];
    // clang-format on
    forms[i] = state.charge[i] * to_fields.transpose() * (state.rho[i] * partials) * to_fields;
  }
  Matrix hessian = grid.quadratic_form(forms);
  if (model.has_hartree()) hessian += grid.coulomb_matrix(state.charge);
  for (Index j = 2; j <= state.liu_parr_integrals.size(); ++j) {
    const Vector change = grid.moments(liu_parr_power(j) * grid.weight() * state.rho.pow(liu_parr_power(j)));
    const double factor = j * (j - 1.0) * model.liu_parr()[j - 1] * std::pow(state.liu_parr_integrals[j - 1], j - 2);
    hessian += (factor * change).lazyProduct(change.transpose());
  }
  return hessian;
}

Matrix residual_curvature(const Model& model, const Grid& grid, const State& state, double mu) {
  const auto [a, b, c] = first_variation(model, grid, state, mu);
  std::vector<Eigen::Matrix3d> forms(grid.size());
  for (Index i = 0; i < grid.size(); ++i) forms[i] << a[i], b[i], c[i], b[i], 2 * c[i], 0, c[i], 0, 0;
  return grid.quadratic_form(forms);
}

Matrix damping_metric(const Grid& grid, const State& state) {
  std::vector<Eigen::Matrix3d> forms(grid.size());
  for (Index i = 0; i < grid.size(); ++i) {
    const double rho = state.rho[i];
    const double root = std::cbrt(rho);
    const Eigen::Vector3d diagonal(root * root + root, rho * std::abs(state.e.d_gradient_gradient[i]),
                                   rho * std::abs(state.e.d_laplacian_laplacian[i]));
    forms[i] = (state.charge[i] * diagonal).asDiagonal();
  }
  return grid.quadratic_form(forms);
}

double change_of_energy(const Model& model, const Grid& grid, const State& from, const State& to, double mu) {
  // For a smaller change of φ, the trapezoidal rule on the derivatives of e is better than the difference of two e.
  constexpr double small_change = 1e-4;
  const Derivatives step = grid.derivatives(to.coefficients - from.coefficients);
  const Array rho = from.rho * step.value.expm1();
  const Array gradient = rho * to.phi.slope + from.rho * step.slope;
  const Array laplacian =
      rho * to.laplacian + from.rho * (step.curvature + step.slope * (from.phi.slope + to.phi.slope + 2 / grid.r()));
  const Array trapezoid = (rho * (from.e.d_rho + to.e.d_rho) + gradient * (from.e.d_gradient + to.e.d_gradient) +
                           laplacian * (from.e.d_laplacian + to.e.d_laplacian)) /
                          2;
  const Array local =
      (step.value.abs() + (step.slope * grid.r()).abs() < small_change).select(trapezoid, to.e.energy - from.e.energy);
  const Array potential = (from.electrostatic_potential + to.electrostatic_potential) / 2 - mu;
  double change = (grid.weight() * (local + rho * potential)).sum();
  for (Index j = 1; j <= from.liu_parr_integrals.size(); ++j) {
    const double power = liu_parr_power(j);
    const double integral = from.liu_parr_integrals[j - 1];
    const double growth = (grid.weight() * from.rho.pow(power) * (power * step.value).expm1()).sum() / integral;
    change += model.liu_parr()[j - 1] * std::pow(integral, j) * std::expm1(j * std::log1p(growth));
  }
  return change;
}

double scaling_derivative(const Model& model, const Grid& grid, const State& state) {
  const LocalEnergy& e = state.e;
  // ρ, ρ′ and ∇²ρ scale as γ³, γ⁴ and γ⁵, and the volume as γ⁻³.
  const Array by_fields = 3 * e.d_rho + 4 * e.d_gradient * state.phi.slope + 5 * e.d_laplacian * state.laplacian;
  return (state.charge * by_fields - 3 * grid.weight() * e.energy).sum() + 2 * liu_parr_energy(model, state) +
         state.energy.nuclear + state.energy.hartree;
}

Array importance(const Model& model, const Grid& grid, const State& state) {
  // An error of φ enters the energy squared, hence the roots.
  constexpr double few_electrons = 1e-3, least = 1e-4;
  if (model.is_local()) {
    // Here it is the inside that fades: the share of the energy within r falls as √r.
    const Array share = grid.within(state.charge / grid.r()).abs() * model.z() / -state.energy.nuclear;
    return share.sqrt().max(least / 10);
  }
  const Array further_out = grid.outside(state.charge).abs() / std::min(model.electrons(), 1.0);
  Array result = (further_out / few_electrons).sqrt().max(least).min(1);
  result.tail(grid.size() - grid.inside()).setZero();
  return result;
}

}  // namespace highz::orbital_free
