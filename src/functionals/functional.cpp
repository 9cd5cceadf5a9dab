#include "highz/functionals/functional.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "highz/core/error.hpp"
#include "highz/functionals/enhancement.hpp"

namespace highz::functionals {
namespace {

using density::Profile;

using Outcome = Integral::Outcome;

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
const Integral divergent_integral{Outcome::divergent, std::numeric_limits<double>::infinity()};

/// A larger error than this fraction of ∫|e| leaves no result.
constexpr double largest_error = 1e-5;
/// Formulas overflow in the far tail. Below this fraction of the mean density, a value that is not finite counts as 0.
constexpr double far_tail = 1e-14;
/// Enough to resolve a step in the integrand.
constexpr int max_halvings = 24;

/// Without the other fields of Profile::total(), which are large on a molecule's grid.
Array total_density(const Profile& profile) {
  return profile.polarized() ? Array(profile.spins[0].rho + profile.spins[1].rho) : profile.spins[0].rho;
}

/// The functional on the profile with each spin channel emptied below the cut-off, a fraction of the mean density.
Array above_floor(const Functional& functional, Profile profile, double mean_density, double cutoff) {
  const double floor = cutoff * mean_density;
  for (density::Fields& spin : profile.spins) {
    const Array keep = (spin.rho > floor).cast<double>();
    spin.rho *= keep;
    spin.gradient.colwise() *= keep;
    spin.laplacian *= keep;
    spin.tau *= keep;
  }
  const Array rho = total_density(profile);
  const Array values = functional(profile);
  return (rho > 0 && (values.isFinite() || rho > far_tail * mean_density)).select(values, 0.0);
}

/// As in "s = 1.2 and q = -3". Each spin has its own, those of twice its density.
std::string reduced_variables(const Profile& profile, Index point) {
  std::vector<std::string> spins;
  for (const density::Fields& fields : spin_scaled(profile)) {
    const density::Ingredients local = density::ingredients(fields);
    spins.push_back(fields.rho[point] > 0 ? fmt::format("s = {:.4g} and q = {:.4g}", local.s[point], local.q[point])
                                          : "");
  }
  if (spins.size() == 1 || spins[1].empty() || spins[0] == spins[1]) return spins[0];
  return spins[0].empty() ? spins[1] : fmt::format("{} for spin up, and {} for spin down", spins[0], spins[1]);
}

/// A functional says that it diverges by being infinite everywhere. Single values that are not finite say nothing.
std::optional<Integral> without_value(const Profile& profile, const Array& values) {
  if (values.allFinite()) return std::nullopt;
  // Below the density's floor the values are zero.
  if ((values.isInf() || values == 0).all()) return divergent_integral;
  const Array rho = total_density(profile);
  Index point = 0;
  const double highest = values.isFinite().select(0.0, rho).maxCoeff(&point);
  return Integral{
      Outcome::undefined, no_value, 0,
      fmt::format("is not finite where the density is {:.1e}, at {}", highest, reduced_variables(profile, point))};
}

/// What errors are measured against: ∫|e|. Where e cancels to round-off, as TPSS correlation does for one electron,
/// a small part of the uniform gas's energies takes its place.
double energy_scale(const Profile& profile, const Array& values) {
  const Array rho = total_density(profile);
  const double uniform =
      std::min(profile.integral(density::tau_heg(rho)), -profile.integral(density::exchange_heg(rho)));
  return std::max(profile.integral(values.abs()), 0.01 * uniform);
}

/// Splits the range of ln ρ into quarters. A convergent integral gets far less from the lowest than from the next.
bool grows_as_density_vanishes(const Profile& profile, const Array& values, double mean_density) {
  const Array rho = total_density(profile) / mean_density;
  const Array part = (profile.weight * values).abs();
  const double lowest = (part > 0).select(rho, 1.0).minCoeff();
  if (lowest > 1e-12) return false;
  const double first = (rho < std::pow(lowest, 0.75)).select(part, 0.0).sum();
  const double second = (rho < std::pow(lowest, 0.5)).select(part, 0.0).sum() - first;
  return first > second / 2 && first > 1e-6 * energy_scale(profile, values);
}

/// A density that diverges at the nucleus, as Thomas and Fermi's does, has panels down to where no energy is left.
bool diverges_at_centre(const Profile& profile, const Array& values) {
  if (profile.geometry != density::Geometry::spherical) return false;
  const std::vector<double>& edges = profile.panels.value().edges();
  const Array part = (profile.weight * values).abs();
  return edges[1] < 1e-20 * edges.back() && part.head(profile.panels->order()).sum() > 1e-6 * part.sum();
}

/// For each panel, the size of the two highest Legendre components of the integrand: a generous bound on its error.
Array panel_errors(const Profile& profile, const Array& values) {
  const radial::Panels& panels = profile.panels.value();
  const int order = panels.order();
  const Matrix highest = radial::legendre_polynomials(panels.rule().nodes, order - 1).rightCols(2).transpose();
  const Matrix parts = (profile.weight * values).matrix().reshaped(order, panels.count());
  const Matrix components = highest * parts;
  return components.array().abs().colwise().sum();
}

/// `coarse` with those panels halved whose error is above the limit. Only their points are interpolated, from the
/// `original` profile, since interpolation costs more than most functionals do.
Profile halved_where_above(const Profile& original, const Profile& coarse, const Array& errors, double limit) {
  const std::vector<double>& coarse_edges = coarse.panels->edges();
  const int order = coarse.panels->order();
  std::vector<double> edges{coarse_edges.front()};
  // For each point, its row among those of `coarse` followed by the new ones; and which points are new.
  std::vector<Index> rows, new_points;
  for (Index panel = 0; panel < errors.size(); ++panel) {
    if (errors[panel] > limit) {
      edges.push_back((coarse_edges[panel] + coarse_edges[panel + 1]) / 2);
      for (int k = 0; k < 2 * order; ++k) {
        rows.push_back(coarse.size() + std::ssize(new_points));
        new_points.push_back(std::ssize(rows) - 1);
      }
    } else {
      for (int k = 0; k < order; ++k) rows.push_back(panel * order + k);
    }
    edges.push_back(coarse_edges[panel + 1]);
  }
  radial::Panels panels(std::move(edges), order);
  const auto merged = [&](const Array& kept, const Array& added) -> Array {
    if (kept.size() == 0) return kept;
    Array both(kept.size() + added.size());
    both << kept, added;
    return both(rows);
  };
  std::vector<density::Fields> spins;
  for (std::size_t spin = 0; spin < coarse.spins.size(); ++spin) {
    const density::Fields& kept = coarse.spins[spin];
    const density::Fields added = interpolate(original, original.spins[spin], panels.points()(new_points));
    spins.push_back({merged(kept.rho, added.rho), merged(kept.gradient.col(0), added.gradient.col(0)),
                     merged(kept.laplacian, added.laplacian), merged(kept.tau, added.tau),
                     merged(kept.exchange, added.exchange)});
  }
  const bool spherical = original.geometry == density::Geometry::spherical;
  return (spherical ? density::spherical_profile : density::planar_profile)(std::move(panels), std::move(spins));
}

/// Halving a panel halves its error at a step, and gains more at a kink. At a pole it gains nothing: the error only
/// jumps about with the distance of the nearest point. `worst` is the largest error of a panel in each round.
bool has_pole(const std::vector<double>& worst) {
  constexpr int rounds = 6;
  if (std::ssize(worst) <= max_halvings) return false;
  const auto least = [&](auto end) { return *std::min_element(end - rounds, end); };
  // Over twelve rounds, the error of a step falls by 4096.
  return least(worst.end()) > least(worst.end() - 2 * rounds) / 30;
}

}  // namespace

Array energy_density(const Functional& functional, const Profile& profile, const Accuracy& accuracy) {
  return above_floor(functional, profile, density::density_floor(profile, 1), accuracy.cutoff);
}

Integral integrate(const Functional& functional, const Profile& profile, const Accuracy& accuracy) {
  const double mean_density = density::density_floor(profile, 1);
  Array values = above_floor(functional, profile, mean_density, accuracy.cutoff);
  if (const auto failure = without_value(profile, values)) return *failure;
  if (grows_as_density_vanishes(profile, values, mean_density) || diverges_at_centre(profile, values))
    return divergent_integral;
  if (!profile.panels) return {Outcome::converged, profile.integral(values)};

  const double scale = energy_scale(profile, values);
  const double tolerance = accuracy.tolerance * scale;
  // Noise would double the panels in every round.
  const Index max_panels = 4 * profile.panels->count() + 1000;
  Profile fine = profile;
  Array errors = panel_errors(fine, values);
  std::vector<double> worst{errors.maxCoeff()};
  while (worst.back() > tolerance && std::ssize(worst) <= max_halvings && fine.panels->count() <= max_panels) {
    // Far below the worst panel, errors may be round-off, which no halving removes.
    const double limit = std::max(tolerance, 1e-4 * worst.back());
    fine = halved_where_above(profile, fine, errors, limit);
    values = above_floor(functional, fine, mean_density, accuracy.cutoff);
    if (const auto failure = without_value(fine, values)) return *failure;
    errors = panel_errors(fine, values);
    worst.push_back(errors.maxCoeff());
  }
  if (worst.back() <= tolerance) return {Outcome::converged, fine.integral(values), worst.back()};
  if (has_pole(worst) && worst.back() > largest_error * scale) return divergent_integral;
  const double error = errors.sum();
  if (error > largest_error * scale)
    return {Outcome::unconverged, no_value, error, "varies too fast on this density to be integrated"};
  return {Outcome::approximate, fine.integral(values), error, fmt::format("is integrated only to {:.0e}", error)};
}

double energy(const Functional& functional, const Profile& profile, const Accuracy& accuracy) {
  const Integral integral = integrate(functional, profile, accuracy);
  if (std::isnan(integral.value)) throw ConvergenceError("the functional " + integral.remark);
  return integral.value;
}

}  // namespace highz::functionals
