// The partial derivatives of e are exact. Their derivatives along r are central differences on the density's own Taylor
// expansion about each point, with a step that each point finds for itself. So a switch of the functional is resolved
// however sharp it is, and spoils nothing around it, as it would for a polynomial through the points of a panel.
#include "potential.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/functionals/nonlocal_functional.hpp"

namespace highz::functionals {
namespace {

/// The first step, as a part of the length over which the density changes. A smooth functional needs three more.
constexpr double first_step = 1.0 / 32;
/// By then round-off has taken over.
constexpr int most_step_halvings = 16;
/// Richardson's extrapolation goes up to the order 2 × this.
constexpr int extrapolation_depth = 4;
/// As for the energy: below this fraction of the mean density, a value that is not finite counts as 0.
constexpr double potential_far_tail = 1e-14;
/// A relative error beyond this gets a remark, where the density is above this fraction of the mean. Further out, some
/// formulas of libxc lose their digits to large values of s.
constexpr double largest_silent_error = 1e-3, faintest_checked_density = 1e-10;

/// The limit of a central difference as its step is halved (Ridders' method).
class Extrapolation {
 public:
  void add(double difference, double round_off) {
    std::array<double, extrapolation_depth> row{difference};
    double gain = 1;
    for (int j = 1; j < extrapolation_depth && j <= count_; ++j) {
      gain *= 4;
      row[j] = row[j - 1] + (row[j - 1] - last_[j - 1]) / (gain - 1);
      // A value that is not finite fails the comparison, and leaves the table with the later steps.
      if (const double change = std::abs(row[j] - last_[j - 1]) + round_off; change < error) {
        error = change;
        value = row[j];
      }
    }
    last_ = row;
    ++count_;
  }

  double value = std::numeric_limits<double>::quiet_NaN();
  double error = std::numeric_limits<double>::infinity();

 private:
  std::array<double, extrapolation_depth> last_{};
  int count_ = 0;
};

/// Takes some of the points and a shift for each to the partial derivatives at r + shift.
using PartialsAlong = std::function<Partials(const std::vector<Index>& points, const Array& shift)>;

struct Estimate {
  Array value;
  /// Relative to the size of the three terms of the potential.
  Array error;
};

/// With f = ∂e/∂ρ′ and h = ∂e/∂∇²ρ,  v = ∂e/∂ρ − (rf)′/r − f/r + (rh)″/r. Both rf and rh are smooth at a nucleus.
Estimate euler_lagrange(const PartialsAlong& along, const std::vector<Index>& points, const Array& radii,
                        const Array& lengths, double tolerance) {
  const Array r = radii(points), length = lengths(points);
  const Partials centre = along(points, Array::Zero(r.size()));
  Estimate v{centre.d_rho - centre.d_gradient / r, Array::Zero(r.size())};
  const Array size = centre.d_rho.abs() + (centre.d_gradient.abs() + centre.d_laplacian.abs() / length) / length;
  std::vector<Extrapolation> limits(points.size());
  std::vector<Index> open(points.size());
  std::iota(open.begin(), open.end(), 0);
  for (int level = 0; level <= most_step_halvings && !open.empty(); ++level) {
    const auto count = static_cast<Index>(open.size());
    std::vector<Index> twice(2 * count);
    for (Index k = 0; k < count; ++k) twice[k] = twice[count + k] = points[open[k]];
    const Array step = std::ldexp(first_step, -level) * length(open);
    const Partials e = along(twice, (Array(2 * count) << step, -step).finished());
    std::vector<Index> still_open;
    for (Index k = 0; k < count; ++k) {
      const Index i = open[k];
      const double above = 1 + step[k] / r[i], below = 1 - step[k] / r[i];
      const double f = centre.d_gradient[i], h = centre.d_laplacian[i];
      const double slope = (above * e.d_gradient[k] - below * e.d_gradient[count + k]) / (2 * step[k]);
      const double curvature =
          (above * (e.d_laplacian[k] - h) + below * (e.d_laplacian[count + k] - h)) / (step[k] * step[k]);
      const double round_off =
          4 * std::numeric_limits<double>::epsilon() * (std::abs(f) + 4 * std::abs(h) / step[k]) / step[k];
      Extrapolation& limit = limits[i];
      limit.add(curvature - slope, round_off);
      // The next step has up to four times the round-off.
      const double enough = std::max(4 * round_off, tolerance * (std::abs(v.value[i]) + std::abs(limit.value)));
      if (std::isfinite(size[i]) && !(limit.error <= enough)) still_open.push_back(i);
    }
    open = std::move(still_open);
  }
  for (Index i = 0; i < r.size(); ++i) {
    v.value[i] += limits[i].value;
    if (limits[i].error > 0) v.error[i] = limits[i].error / (size[i] + std::abs(limits[i].value));
  }
  return v;
}

const radial::Panels& spherical_panels(const density::Profile& profile) {
  if (profile.geometry != density::Geometry::spherical)
    throw InputError("functional derivatives need a spherical density");
  return profile.panels.value();
}

}  // namespace

std::string why_no_potential(const NamedFunctional& functional) {
  if (functional.terms.empty()) return "is not an explicit functional of the density, and so has no derivative by it";
  if (std::ranges::any_of(functional.terms, [](const auto& term) { return depends_on_tau(*term); }))
    return "depends on the orbitals through tau, and so has no derivative by the density alone";
  return {};
}

Potential::Potential(const NamedFunctional& functional, const density::Profile& profile)
    : panels_(spherical_panels(profile)), mean_density_(density::density_floor(profile, 1)) {
  if (const std::string reason = why_no_potential(functional); !reason.empty())
    throw InputError("the functional " + reason);
  for (const density::Fields& fields : profile.spins)
    spins_.emplace_back(panels_, fields, density::default_cutoff * mean_density_);
  const Array rho = profile.total().rho;
  std::vector<EnhancementFactor> nonlocal;
  for (const std::shared_ptr<const Term>& term : functional.terms) {
    const auto* factor = std::get_if<EnhancementFactor>(&term->form);
    if (const auto* series = std::get_if<LiuParr>(&term->form)) {
      const Array integrals = liu_parr_integrals(profile.weight, rho, series->terms());
      liu_parr_.resize(std::max(liu_parr_.size(), series->coefficients.size()));
      for (int j = 1; j <= series->terms(); ++j)
        liu_parr_[j - 1] +=
            term->weight * series->coefficients[j - 1] * (j + 2.0 / 3) * std::pow(integrals[j - 1], j - 1);
    } else if (factor != nullptr && (factor->uses(Variable::y_w) || factor->uses(Variable::x_u))) {
      nonlocal.push_back(term->weight * *factor);
    } else {
      semilocal_.push_back({term->weight, spin_partials(*term, profile.polarized(), profile.integral(rho))});
    }
  }
  if (nonlocal.empty()) return;
  nonlocal_ = variation(nonlocal, profile).by_rho;
  for (Array& values : nonlocal_) values *= panels_.points().square();
}

Partials Potential::sum_of_partials(const std::vector<SemilocalFields>& spins, std::size_t spin) const {
  const Array zero = Array::Zero(spins[0].rho.size());
  Partials sum{{}, zero, zero, zero};
  for (const auto& [weight, partials] : semilocal_) {
    const Partials e = partials(spins, spin);
    sum.d_rho += weight * e.d_rho;
    sum.d_gradient += weight * e.d_gradient;
    sum.d_laplacian += weight * e.d_laplacian;
  }
  return sum;
}

Potential::Values Potential::operator()(const Array& radii, double tolerance) const {
  std::vector<LocalDensity> local;
  Array total = Array::Zero(radii.size()), lengths = radii;
  for (const SmoothDensity& spin : spins_) {
    total += local.emplace_back(spin.around(radii)).rho;
    lengths = lengths.min(local.back().length());
  }
  Array common = Array::Zero(radii.size());
  for (int j = 1; j <= std::ssize(liu_parr_); ++j) common += liu_parr_[j - 1] * total.pow(2.0 / (3 * j));

  Values values;
  for (std::size_t spin = 0; spin < local.size(); ++spin) {
    Array& v = values.spins.emplace_back(common);
    const Array& rho = local[spin].rho;
    if (!nonlocal_.empty()) v += (rho > 0).select(panels_.interpolate(nonlocal_[spin], radii) / radii.square(), 0.0);
    std::vector<Index> points;
    for (Index i = 0; i < rho.size(); ++i)
      if (rho[i] > 0) points.push_back(i);
    if (points.empty()) continue;
    const PartialsAlong along = [&](const std::vector<Index>& some, const Array& shift) {
      std::vector<SemilocalFields> spins;
      spins.reserve(local.size());
      for (const LocalDensity& each : local) spins.push_back(each.shifted(some, shift));
      return sum_of_partials(spins, spin);
    };
    const auto [value, error] = euler_lagrange(along, points, radii, lengths, tolerance);
    const auto matters = (rho(points) > potential_far_tail * mean_density_).eval();
    Index worst = 0;
    if (const double density = (value.isFinite() || !matters).select(0.0, rho(points)).maxCoeff(&worst); density > 0)
      throw ConvergenceError(fmt::format("its derivative is not finite at r = {:.3g}, where the density is {:.1e}",
                                         radii[points[worst]], density));
    v(points) += value.isFinite().select(value, 0.0);
    if ((rho(points) > faintest_checked_density * mean_density_).select(error, 0.0).maxCoeff(&worst) >
        largest_silent_error)
      values.remark = fmt::format("has a relative error of {:.0e} at r = {:.3g}, where the functional is not smooth",
                                  error[worst], radii[points[worst]]);
  }
  return values;
}

}  // namespace highz::functionals
