#include "orbital_free/minimize.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "orbital_free/diagnosis.hpp"
#include "orbital_free/search.hpp"
#include "scf/accuracy.hpp"

namespace highz::orbital_free {
namespace {

/// Other starts have shells: a wave in ln r is added to φ.
struct Shells {
  double amplitude, wavenumber;
};
constexpr std::array other_starts{Shells{0.7, 1.5}, Shells{-0.7, 1.5}, Shells{0.5, 4}, Shells{-0.5, 4}};

LogDensity with_shells(const LogDensity& density, const Shells& shells) {
  const double core = 3 * density.breakpoints[1];
  const auto phi = [&](const Array& r) -> Array {
    return density.at(r).value + shells.amplitude * (shells.wavenumber * (r / core).log1p()).sin();
  };
  return fitted(density.breakpoints, phi, density.has_edge);
}

/// Whether two surveys have ended at one density.
bool alike(const LogDensity& a, const LogDensity& b) {
  const Array r = Array::Map(a.breakpoints.data(), std::ssize(a.breakpoints));
  const Array phi = a.at(r).value;
  const Array electrons = phi.exp() * r.cube();
  return (electrons * (b.at(r).value - phi).abs()).maxCoeff() < 0.01 * electrons.maxCoeff();
}

std::string explanation_of(const Failure& failure) {
  switch (failure.outcome) {
    case Outcome::collapse:
      return "the energy is unbounded below: " + failure.reason;
    case Outcome::not_smooth:
      return "there is no smooth minimum: the energy density is " + failure.reason +
             ", so that steps, kinks or ripples lower the energy, by an amount that depends on the mesh";
    case Outcome::unbound:
      return "not all electrons are bound: " + failure.reason;
    case Outcome::unconverged:
      return "no minimum was found: " + failure.reason;
    default:
      return failure.reason;
  }
}

/// A search that has lost its way ends at a density that says little. A smooth one shows where the trouble begins.
Failure with_concavity_of(const LogDensity& smooth, const Model& model, const Failure& failure) {
  if (failure.outcome != Outcome::unconverged && failure.outcome != Outcome::not_smooth) return failure;
  const Grid grid(smooth);
  const std::string concavity = concavity_of(model, grid, State(model, grid, smooth.coefficients));
  return concavity.empty() ? failure : Failure{Outcome::not_smooth, concavity};
}

/// The minima from all starts, or the failure of the first.
std::pair<std::vector<Solution>, Failure> descend(const Model& model, const LogDensity& first, double refinement,
                                                  const std::function<void()>& on_step) {
  std::vector<Solution> minima;
  std::vector<LogDensity> surveyed;
  const auto descend_from = [&](const LogDensity& start) {
    Search search(model, start, Goal::minimum, on_step);
    if (!search.survey()) return search.failure();
    if (std::ranges::any_of(surveyed, [&](const LogDensity& known) { return alike(known, search.density()); }))
      return Failure{};
    surveyed.push_back(search.density());
    if (!search.converge(refinement)) return search.failure();
    const double energy = search.solution().energy.total();
    const auto same = [&](const Solution& known) {
      return std::abs(known.energy.total() - energy) < scf::energy_tolerance(energy);
    };
    if (std::ranges::none_of(minima, same)) minima.push_back(search.solution());
    return Failure{};
  };
  const Failure failure = descend_from(first);
  // A local functional that passes Legendre's test is convex.
  if (!model.is_local() && failure.outcome != Outcome::unbound) {
    const bool soft = model.stiffness() < least_direct_stiffness;
    const LogDensity smooth = minima.empty() || soft ? first : surveyed.front();
    for (const Shells& shells : other_starts) descend_from(with_shells(smooth, shells));
  }
  std::ranges::sort(minima, {}, [](const Solution& solution) { return solution.energy.total(); });
  return {std::move(minima), failure};
}

}  // namespace

std::string_view name_of(Outcome outcome) {
  constexpr std::array names{"minimum", "saddle", "collapse", "not smooth", "unbound", "undefined", "unconverged"};
  return names.at(static_cast<std::size_t>(outcome));
}

Result minimize(const Model& model, const Options& options) {
  int iterations = 0;
  const auto on_step = [&] {
    ++iterations;
    if (options.on_iteration) options.on_iteration(iterations);
  };
  const auto without_minimum = [&](const Failure& failure) {
    return Result{failure.outcome, {}, explanation_of(failure), iterations};
  };
  const Failure collapse{Outcome::collapse, collapse_of(model)};
  if (model.is_local() && !collapse.reason.empty()) return without_minimum(collapse);
  if (model.is_local() && model.has_hartree() && model.electrons() > model.z())
    return without_minimum({Outcome::unbound, "without a gradient term, nothing holds the edge of an anion"});

  const LogDensity first = first_density(model);
  auto [minima, failure] = descend(model, first, options.refinement, on_step);
  if (!collapse.reason.empty() && failure.outcome != Outcome::undefined) failure = collapse;
  if (minima.empty() && !model.is_local() && failure.outcome != Outcome::unbound) {
    failure = with_concavity_of(first, model, failure);
    Search search(model, first, Goal::stationary, on_step);
    if (search.survey() && search.converge(options.refinement)) {
      if (!search.stable())
        return {Outcome::saddle,
                {},
                "the Euler equation has a solution, but it is a saddle point, and " + explanation_of(failure),
                iterations};
      minima.push_back(search.solution());
    }
  }
  if (minima.empty()) return without_minimum(failure);
  const std::string remark =
      failure.outcome == Outcome::collapse ? "this minimum is a local one, and " + explanation_of(failure) : "";
  return {Outcome::minimum, std::move(minima), remark, iterations};
}

}  // namespace highz::orbital_free
