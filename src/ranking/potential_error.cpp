#include "potential_error.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "functionals/potential.hpp"
#include "highz/core/error.hpp"

namespace highz::ranking {
namespace {

/// The integrals end at this fraction of the mean density, beyond which the orbitals lack the digits for a potential.
constexpr double outermost_density = 1e-12;
/// Of the potential at a point, and of the measure from one panel. The measure is good to about three digits.
constexpr double point_tolerance = 1e-3, panel_tolerance = 1e-4;
/// The tolerance of a panel is relative to the measure, but to no less than this.
constexpr double smallest_measure = 1e-2;
/// At a nucleus q falls as −1/r, so a switch in q may lie inside the first point of the profile.
constexpr int halvings_at_centre = 8;
/// A switch or a step settles within these; a pole does not.
constexpr int most_panel_halvings = 20;
constexpr std::size_t most_open_panels = 1000;

/// Delta functions may add this part to the measure before they count.
constexpr double largest_missing_part = 1e-2;

/// Values of a function, each with the electrons that it stands for.
using Samples = std::vector<std::pair<double, double>>;

void append(Samples& samples, const Array& values, const Array& electrons) {
  for (Index i = 0; i < values.size(); ++i) samples.emplace_back(values[i], electrons[i]);
}

/// min_c Σ electrons·|value − c|.
double spread(Samples samples) {
  std::ranges::sort(samples);
  double half = 0;
  for (const auto& sample : samples) half += sample.second / 2;
  auto median = samples.begin();
  for (double below = median->second; below < half && median + 1 != samples.end();) below += (++median)->second;
  double sum = 0;
  for (const auto& [value, electrons] : samples) sum += electrons * std::abs(value - median->first);
  return sum;
}

/// The change δρ = wρ, with w = r/(r + inner) − c r/(r + outer). It vanishes at the nucleus, where a delta function
/// does not count, and c keeps the number of electrons, on which some functionals depend.
class Redistribution {
 public:
  explicit Redistribution(const density::Profile& profile) : profile_(profile), inner_(profile.panels->edges()[1]) {
    const Array &r = profile.points(), &rho = profile.spins[0].rho;
    outer_ = profile.integral(r * rho) / profile.integral(rho);
    c_ = profile.integral(rho * r / (r + inner_)) / profile.integral(rho * r / (r + outer_));
  }

  Array w(const Array& r) const { return r / (r + inner_) - c_ * r / (r + outer_); }

  /// dE/dε for ρ + ε δρ, as a central difference.
  double slope(const functionals::Functional& functional) const {
    constexpr double step = 1e-3;
    const density::Fields& f = profile_.spins[0];
    const Array &r = profile_.points(), gradient = f.gradient.col(0), near = r + inner_, far = r + outer_;
    const Array dw = inner_ / near.square() - c_ * outer_ / far.square();
    const Array laplacian_w = 2 * (inner_ * inner_ / near.cube() - c_ * outer_ * outer_ / far.cube()) / r;
    const density::Fields change{w(r) * f.rho, w(r) * gradient + dw * f.rho,
                                 w(r) * f.laplacian + 2 * dw * gradient + laplacian_w * f.rho, 0 * f.tau,
                                 0 * f.exchange};
    const auto energy = [&](double epsilon) {
      return functionals::energy(functional, density::spherical_profile(*profile_.panels, {f + epsilon * change}));
    };
    return (energy(step) - energy(-step)) / (2 * step);
  }

 private:
  const density::Profile& profile_;
  double inner_, outer_, c_;
};

}  // namespace

double potential_error(const NamedFunctional& functional, const density::Profile& profile, const Array& exact) {
  const functionals::Potential potential(functional, profile);
  const radial::Panels& panels = profile.panels.value();
  const radial::Rule& rule = panels.rule();
  const int order = panels.order();
  const Array& rho = profile.spins.at(0).rho;
  Samples samples;
  append(samples, exact, profile.weight * rho);
  const double norm = spread(std::exchange(samples, {}));

  std::vector<std::pair<double, double>> open;
  const double floor = density::density_floor(profile, outermost_density);
  for (Index panel = 0; panel < panels.count(); ++panel)
    if (rho[panel * order] > floor) open.emplace_back(panels.edges()[panel], panels.edges()[panel + 1]);
  for (int halving = 0; halving < halvings_at_centre; ++halving) {
    const double end = std::exchange(open.front().second, open.front().second / 2);
    open.emplace_back(end / 2, end);
  }
  // The two highest Legendre components of the integrand on a panel tell whether its points resolve it.
  const Matrix highest = radial::legendre_polynomials(rule.nodes, order - 1).rightCols(2).transpose();
  const Redistribution change(profile);
  double limit = 0, slope = 0;
  for (int round = 0; !open.empty(); ++round) {
    if (round > most_panel_halvings || open.size() > most_open_panels)
      throw ConvergenceError("the potential varies too fast to be integrated");
    Array r(open.size() * order), weights(r.size());
    for (Index k = 0; k < std::ssize(open); ++k) {
      const double half = (open[k].second - open[k].first) / 2;
      r.segment(k * order, order) = open[k].first + half * (rule.nodes + 1);
      weights.segment(k * order, order) = half * rule.weights;
    }
    // rv is smooth at a nucleus.
    const Array electrons = 4 * pi * r.square() * weights * panels.interpolate(rho, r).max(0);
    const Array own = potential(r, point_tolerance).spins[0];
    const Array error = own - panels.interpolate(panels.points() * exact, r) / r;
    const Array changes = electrons * own * change.w(r);
    if (round == 0) {
      append(samples, error, electrons);
      limit = panel_tolerance * std::max(spread(std::exchange(samples, {})), smallest_measure * norm);
    }
    std::vector<std::pair<double, double>> halves;
    for (Index k = 0; k < std::ssize(open); ++k) {
      const Array own_error = error.segment(k * order, order), own_electrons = electrons.segment(k * order, order);
      if ((highest * (own_error * own_electrons).matrix()).cwiseAbs().sum() <= limit) {
        append(samples, own_error, own_electrons);
        slope += changes.segment(k * order, order).sum();
        continue;
      }
      const double middle = std::midpoint(open[k].first, open[k].second);
      halves.emplace_back(open[k].first, middle);
      halves.emplace_back(middle, open[k].second);
    }
    open = std::move(halves);
  }
  const double total = spread(std::move(samples));
  if (!(std::abs(slope - change.slope(functional.functional)) <=
        largest_missing_part * std::max(total, smallest_measure * norm)))
    throw ConvergenceError("the potential has delta functions, as a kink or a step in the functional causes");
  return total / norm;
}

}  // namespace highz::ranking
