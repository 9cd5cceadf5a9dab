#include "orbital_free/search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "orbital_free/diagnosis.hpp"
#include "scf/accuracy.hpp"
#include "scf/thomas_fermi.hpp"

namespace highz::orbital_free {
namespace {

using End = NewtonResult::End;

/// MeshRequest::floor in turn. The tail is extended in stages, since each gives the next a good start.
constexpr double first_floor = 1e-5, second_floor = 1e-11, last_floor = 1e-18;
/// For NewtonOptions::tolerance.
constexpr double rough_tolerance = 1e-2, fine_tolerance = 1e-6;
/// The error of φ on the adapted mesh. The mesh that confirms it has intervals of `finer` times the width.
constexpr double resolution = 1e-8, finer = 0.65;
/// A smooth density needs a third of this at Z = 10⁶.
constexpr Index most_splines = 700;

/// The factor by which a small λ is approached.
constexpr double softening = 4;

/// The first breakpoint for a density that diverges as r^{-3/2}. It holds 1e-13 of the energy.
double innermost_radius(const Model& model) { return 1e-26 / std::cbrt(model.z()); }

bool agree_at_nucleus(const LogDensity& a, const LogDensity& b) {
  const double s = a.reduced_gradient_at_nucleus();
  return std::abs(a.coefficients[0] - b.coefficients[0]) < 1e-6 &&
         std::abs(b.reduced_gradient_at_nucleus() - s) < cusp_tolerance * std::max(s, 1.0);
}

/// Whether two meshes agree well within what is promised. The error of the finer one is a small part of the difference.
bool agree(const Solution& a, const Solution& b) {
  const double total = a.energy.total();
  const double mu = a.chemical_potential;
  return std::abs(b.energy.total() - total) < std::min(scf::energy_tolerance(total), 1e-9 * std::abs(total)) &&
         std::abs(b.chemical_potential - mu) < 1e-7 * std::max(std::abs(mu), 0.1) &&
         (a.density.has_edge || agree_at_nucleus(a.density, b.density));
}

}  // namespace

LogDensity first_density(const Model& model) {
  const double z = model.z();
  const double lambda = model.stiffness() > 0 ? std::max(model.stiffness(), least_direct_stiffness) : 0.2;
  const double core = model.is_local() ? innermost_radius(model) : 0.75 * lambda / z;
  // With Sommerfeld's approximation to the screening function.
  const auto thomas_fermi = [&](const Array& r) -> Array {
    const Array x = (r + core) * std::cbrt(z) / scf::thomas_fermi_length;
    return 1.5 * ((2 * z / (r + core)).log() - 3.886 * (x / 5.241).pow(0.772).log1p()) - std::log(3 * pi * pi);
  };
  std::vector<double> breakpoints{0, core / 3};
  while (breakpoints.back() < 100 * std::max(lambda, 1.0)) breakpoints.push_back(1.5 * breakpoints.back());
  const radial::Panels panels(breakpoints, 4);
  const Array& r = panels.points();
  const Array charge = 4 * pi * r.square() * panels.weights() * thomas_fermi(r).exp();
  double decay = 0.5 / std::max(lambda, 1.0);
  while ((charge * (-decay * r).exp()).sum() > model.electrons()) decay *= 1.2;
  // An edge starts well inside the atom, where the pressure is positive.
  const double end = model.is_local() ? std::min(1 / decay, 1.0) : 40 / decay;
  while (breakpoints.back() > end) breakpoints.pop_back();
  return fitted(breakpoints, [&](const Array& x) -> Array { return thomas_fermi(x) - decay * x; }, model.is_local());
}

Search::Search(const Model& model, LogDensity start, Goal goal, std::function<void()> on_step)
    : model_(model),
      goal_(goal),
      on_step_(std::move(on_step)),
      density_(std::move(start)),
      most_splines_(most_splines) {
  if (model.is_local()) request_ = {.innermost = innermost_radius(model), .edge = density_.radius()};
}

bool Search::fail(Outcome outcome, std::string reason) {
  failure_ = {outcome, std::move(reason)};
  return false;
}

Solution Search::solution() const {
  Solution result{density_, last_.value().state.energy, last_.value().chemical_potential};
  if (density_.has_edge && result.chemical_potential < 0) result.edge = density_.radius() + edge_distance_;
  return result;
}

bool Search::stable() const {
  return last_.value().stable && concavity_of(model_, grid_.value(), last_.value().state).empty();
}

End Search::iterate(const Model& model, double tolerance) {
  const auto fits = [&](const Vector& coefficients) {
    on_step_();
    density_.coefficients = coefficients;
    return mesh_fits(model, density_, request_);
  };
  grid_.emplace(density_);
  last_ = newton(model, *grid_, LogDensity(density_), {goal_, tolerance, fits});
  return last_->end;
}

bool Search::relax(const Model& model, double tolerance) {
  constexpr int most_meshes = 30, most_failures = 3, most_warnings = 4;
  int failures = 0, warnings = 0;
  for (int meshes = 1;; ++meshes) {
    std::vector<double> breakpoints = mesh_for(model, density_, request_);
    const auto too_close = [](double a, double b) { return !(b - a > 1e-9 * b); };
    if (std::ssize(breakpoints) + spline_degree > most_splines_ ||
        std::ranges::adjacent_find(breakpoints, too_close) != breakpoints.end())
      return fail(Outcome::unconverged, "the density has ever finer features as the mesh is refined");
    density_ =
        fitted(std::move(breakpoints), [&](const Array& r) { return continued(density_, r).value; }, density_.has_edge);
    const End end = iterate(model, tolerance);
    const State& state = last_.value().state;
    if (state.undefined_at)
      return fail(Outcome::undefined,
                  "the functional is not finite at " + reduced_variables_at(state, *state.undefined_at));
    if (goal_ == Goal::minimum && state.energy.kinetic <= 0 && collapses(model, density_))
      return fail(Outcome::collapse,
                  "the kinetic energy turns negative, and the density then shrinks onto the nucleus");

    // A density that is still on its way may show a fault that the solution does not have.
    const std::string concavity = goal_ == Goal::minimum ? concavity_of(model, *grid_, state) : "";
    const std::string escape = escape_of(model, *grid_, state, last_->chemical_potential);
    if (end == End::converged && concavity.empty() && escape.empty()) return true;
    failures += end == End::failed ? 1 : 0;
    warnings += concavity.empty() ? 0 : 1;
    if (end != End::converged && failures < most_failures && warnings < most_warnings && meshes < most_meshes) continue;
    if (!concavity.empty()) return fail(Outcome::not_smooth, concavity);
    if (!escape.empty()) return fail(Outcome::unbound, escape);
    return fail(Outcome::unconverged, "Newton's method does not converge");
  }
}

bool Search::relax_with_edge(double tolerance) {
  constexpr int most_moves = 120, most_retreats = 5;
  // Electrons that fill a sphere of this radius are not bound.
  constexpr double largest_radius = 1e5;
  const double edge_tolerance = tolerance == rough_tolerance ? 1e-4 : 1e-9;
  double before = 0, moved = 0;
  int retreats = 0;
  LogDensity last_good = density_;
  for (int move = 0; move < most_moves && request_.edge < largest_radius; ++move) {
    // A small move keeps the mesh, so that the pressure changes smoothly.
    const bool small = moved != 0 && std::abs(moved) < 0.05 * (density_.radius() - density_.breakpoints.end()[-2]);
    if (small) density_.breakpoints.back() = request_.edge;
    if (!(small && iterate(model_, fine_tolerance) == End::converged) && !relax(model_, fine_tolerance)) {
      // Beyond the true edge there is no smooth solution, so the edge goes half the way back.
      if (++retreats > most_retreats) return false;
      density_ = last_good;
      request_.edge -= moved == 0 ? request_.edge / 2 : moved / 2;
      moved /= 2;
      continue;
    }
    last_good = density_;

    // The pressure P = ρ ∂e/∂ρ − e on the edge gives dE/dR = −4πR²P. P/ρ is convex in R, so secants fall short.
    const State& state = last_.value().state;
    const double radius = request_.edge, mu = last_->chemical_potential;
    const Array rho = density_.coefficients.tail<1>().array().exp(), zero = Array::Zero(1);
    const LocalEnergy e = model_(rho, zero, zero, functionals::Order::first);
    const Derivatives more = liu_parr_locally(model_, state, rho);
    const double per_electron = (e.d_rho + more.slope - (e.energy + more.value) / rho)[0];
    if (std::abs(moved) > 1e-6 * radius) pressure_slope_ = (per_electron - before) / moved;
    edge_distance_ = pressure_slope_ < 0 ? -per_electron / pressure_slope_ : 0.1 * radius;
    if (std::abs(edge_distance_) < edge_tolerance * radius) return true;
    // Without exchange the density goes to zero, at a finite radius or, in the neutral atom, at infinity.
    const double work = 4 * pi * std::pow(radius, 3) * rho[0] * std::abs(per_electron);
    const bool held = mu < 0 || (grid_->r() > radius / 2).select(state.charge, 0.0).sum() < 1e-6;
    if (held && work < 0.1 * edge_tolerance * std::max(std::abs(mu), 0.01) * std::min(model_.electrons(), 1.0))
      return true;

    const double longest = std::min(0.3 * radius, 1 / std::abs(density_.last_slope()));
    before = per_electron;
    moved = std::clamp(mu > 0 && pressure_slope_ < 0 && rho[0] < 1e-6 ? longest : edge_distance_, -longest, longest);
    request_.edge += moved;
  }
  if (last_.value().chemical_potential > 0) return fail(Outcome::unbound, "the outermost electrons leave the atom");
  return fail(Outcome::unconverged, "the edge of the density does not come to rest");
}

bool Search::settle(double tolerance) {
  return model_.is_local() ? relax_with_edge(tolerance) : relax(model_, tolerance);
}

/// With E(γ) = γ²T + γV, a start that is much too wide or too narrow is put right at once.
void Search::scale_to_virial(const Model& model) {
  const Grid grid(density_);
  density_.coefficients.array() +=
      std::log(model.electrons() / (grid.weight() * grid.values(density_.coefficients).exp()).sum());
  const scf::Energies energy = State(model, grid, density_.coefficients).energy;
  const double gamma = (energy.kinetic - energy.total()) / (2 * energy.kinetic);
  if (energy.kinetic > 0 && gamma > 0 && std::abs(std::log(gamma)) > 1) density_ = density_.scaled(gamma);
}

bool Search::survey() {
  if (model_.is_local()) return settle(rough_tolerance);
  request_.floor = first_floor;
  const double stiffness = model_.stiffness();
  if (stiffness > 0 && stiffness < least_direct_stiffness) {
    double added = least_direct_stiffness;
    while (added > stiffness / 2) {
      const Model stiffer = model_.stiffened(added);
      scale_to_virial(stiffer);
      if (!relax(stiffer, rough_tolerance)) return false;
      added /= softening;
    }
  }
  scale_to_virial(model_);
  return settle(rough_tolerance);
}

bool Search::converge(double refinement) {
  constexpr int most_adaptations = 12, most_confirmations = 4;
  request_.floor = second_floor;
  if (!model_.is_local() && !settle(rough_tolerance)) return false;
  request_.floor = last_floor;
  for (int round = 0; round < most_adaptations; ++round) {
    const Array factors = needed_shrinking(model_, grid_.value(), last_.value().state, density_, resolution);
    if (round > 0 && factors.minCoeff() > 0.7) break;
    request_.widths = widths_of(density_, factors.max(0.25).min(1.5));
    if (!settle(fine_tolerance)) return false;
  }
  most_splines_ = std::lround(refinement * most_splines);
  for (int round = 0; round < most_confirmations; ++round) {
    const Solution coarse = solution();
    const double factor = round == 0 ? finer / refinement : finer;
    request_.widths = widths_of(density_, Array::Constant(std::ssize(density_.breakpoints) - 2, factor));
    request_.innermost *= factor;
    if (!settle(fine_tolerance)) return false;
    const State& state = last_.value().state;
    const double virial = scaling_derivative(model_, grid_.value(), state) / state.energy.total();
    if (agree(coarse, solution()) && std::abs(virial) < scf::virial_tolerance / 2) return true;
  }
  return fail(Outcome::unconverged, "the results keep changing as the mesh is refined");
}

}  // namespace highz::orbital_free
