#include "screened_integral.hpp"

#include <algorithm>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/density/ingredients.hpp"

namespace highz::functionals {
namespace {

/// A quadrature for the panels around r′ = r, where the integrand has a kink, and a peak if the kernel is short.
struct Patch {
  /// The points of the panels that it replaces.
  Index begin, end;
  Array points, weights;
};

Patch patch_around(const radial::Panels& panels, double r, double gamma, double log_decay) {
  const std::vector<double>& edges = panels.edges();
  const Index panel = panels.locate(r);
  const double width = edges[panel + 1] - edges[panel];
  std::vector<double> cuts{r};
  // Pieces double in length away from r. For a fractional γ the kink is a branch point, so they start shorter.
  const double range = std::clamp(std::exp(-log_decay / gamma), 1e-12 * width, 2 * width);
  for (int level = gamma == std::round(gamma) ? 0 : -6; std::ldexp(range, level) < 2 * width; ++level) {
    const double u = std::ldexp(range, level);
    cuts.push_back(std::max(r - u, edges.front()));
    cuts.push_back(std::min(r + u, edges.back()));
  }
  const Index first = panels.locate(*std::min_element(cuts.begin(), cuts.end()));
  const Index last = panels.locate(*std::max_element(cuts.begin(), cuts.end()));
  cuts.insert(cuts.end(), edges.begin() + first, edges.begin() + last + 2);
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  const int order = panels.order();
  const Index pieces = static_cast<Index>(cuts.size()) - 1;
  Patch patch{first * order, (last + 1) * order, Array(pieces * order), Array(pieces * order)};
  for (Index i = 0; i < pieces; ++i) {
    const double half = (cuts[i + 1] - cuts[i]) / 2;
    patch.points.segment(i * order, order) = cuts[i] + half * (panels.rule().nodes + 1);
    patch.weights.segment(i * order, order) = half * panels.rule().weights;
  }
  return patch;
}

/// ∫ d³r′ f(r′) K, with the kernel's decay given for each point of the panels and of the patch.
template <class PanelDecay, class PatchDecay>
double integrate(const radial::Panels& panels, const Patch& patch, const ScreenedKernel& kernel, double r,
                 const Array& f, const Array& f_patch, PanelDecay on_panels, PatchDecay on_patch) {
  double sum = 0;
  const auto add = [&](const Array& points, const Array& weights, const Array& values, Index begin, Index end,
                       const auto& decay) {
    for (Index i = begin; i < end; ++i)
      if (values[i] != 0 && points[i] > 0)
        sum += weights[i] * points[i] * points[i] * values[i] * kernel.over_directions(r, points[i], decay(i));
  };
  add(panels.points(), panels.weights(), f, 0, patch.begin, on_panels);
  add(patch.points, patch.weights, f_patch, 0, f_patch.size(), on_patch);
  add(panels.points(), panels.weights(), f, patch.end, f.size(), on_panels);
  return sum;
}

}  // namespace

void check_screened(const density::Profile& profile, const Screening& screening) {
  if (profile.geometry != density::Geometry::spherical)
    throw InputError("the non-local ingredients y_w and x_u need a spherical density");
  check_screening(screening);
}

void check_screening(const Screening& screening) {
  if (!(screening.a >= 0 && screening.b >= 0 && screening.beta > 0) ||
      !std::isfinite(screening.a + screening.b + screening.beta))
    throw InputError("the non-local ingredients need a >= 0, b >= 0 and beta > 0");
}

ScreenedIntegral::ScreenedIntegral(radial::Panels panels, Form form, Array f, Array alpha)
    : panels_(std::move(panels)), form_(form), f_(std::move(f)), alpha_(std::move(alpha)) {
  decays_.reserve(f_.size());
  for (Index i = 0; i < f_.size(); ++i) decays_.push_back(decay(f_[i], alpha_[i]));
}

ScreenedIntegral ScreenedIntegral::kinetic(const radial::Panels& panels, const density::Fields& fields, double floor,
                                           const Screening& screening) {
  return {panels,
          {.p = 2, .gamma = 5 * screening.beta, .prefactor = screening.b, .f_power = screening.beta, .alpha_power = 0},
          (fields.rho > floor).select(fields.sigma() / (8 * fields.rho), 0.0),
          Array::Zero(fields.rho.size())};
}

ScreenedIntegral ScreenedIntegral::exchange(const radial::Panels& panels, const density::Fields& fields, double floor,
                                            const Screening& screening) {
  const density::Ingredients local = density::ingredients(fields, floor);
  const double third = screening.beta / 3;
  // For one orbital α is round-off, which a small power b would make large.
  return {panels,
          {.p = 1,
           .gamma = screening.beta,
           .prefactor = screening.a * std::pow(3 * pi * pi, third),
           .f_power = third,
           .alpha_power = screening.b},
          (fields.rho > floor).select(fields.rho, 0.0),
          (local.alpha > 1e-12 * local.f_s).select(local.alpha, 0.0)};
}

Decay ScreenedIntegral::decay(double f, double alpha) const {
  const double by_alpha = form_.alpha_power == 0 ? 0 : form_.alpha_power * std::log(std::max(alpha, 0.0));
  return Decay(std::log(form_.prefactor) + form_.f_power * std::log(std::max(f, 0.0)) + by_alpha);
}

Array ScreenedIntegral::operator()(const Array& radii) const {
  const ScreenedKernel kernel(form_.p, form_.gamma, false);
  // I(r) is a convolution, and so smooth that a few radii fix it on a short range. The highest Legendre coefficients
  // tell whether they do.
  for (const int count : {26, 52}) {
    if (radii.size() < 3L * count) break;
    const double middle = (radii.maxCoeff() + radii.minCoeff()) / 2;
    const double half = radii.maxCoeff() - middle;
    if (!(half > 0 && radii.maxCoeff() < panels_.edges().back() / 2)) break;
    const radial::Rule rule = radial::gauss_legendre(count);
    const Array values = integrals(kernel, middle + half * rule.nodes);
    const Matrix highest = radial::legendre_polynomials(rule.nodes, count - 1).rightCols(4);
    const double tail = count * (highest.transpose() * (rule.weights * values).matrix()).cwiseAbs().maxCoeff();
    if (tail < 1e-8 * values.minCoeff())
      return radial::interpolation_matrix(rule.nodes, (radii - middle) / half) * values.matrix();
  }
  return integrals(kernel, radii);
}

Array ScreenedIntegral::integrals(const ScreenedKernel& kernel, const Array& radii) const {
  Array result = Array::Zero(radii.size());
  for (Index k = 0; k < radii.size(); ++k) {
    if (radii[k] > panels_.edges().back()) continue;
    const auto own = decays_.begin() + panels_.locate(radii[k]) * panels_.order();
    const auto by_log = [](const Decay& a, const Decay& b) { return a.log < b.log; };
    const Patch patch =
        patch_around(panels_, radii[k], form_.gamma, std::max_element(own, own + panels_.order(), by_log)->log);
    const Array f = panels_.interpolate(f_, patch.points).max(0);
    const Array alpha = form_.alpha_power == 0 ? f : panels_.interpolate(alpha_, patch.points);
    result[k] = integrate(
        panels_, patch, kernel, radii[k], f_, f, [&](Index i) { return decays_[i]; },
        [&](Index i) { return decay(f[i], alpha[i]); });
  }
  return result;
}

// With x = c u^γ, a change at r′ gives δ(f e^{−x}) = e^{−x} [(1 − i x) δf − j x f δα/α]. For y^W, ρ then enters through
// f = τ^W alone, and the divergence of that term is the corrected Eq. 51.
ScreenedIntegral::Derivatives ScreenedIntegral::derivatives(const Array& g) const {
  const ScreenedKernel plain(form_.p, form_.gamma, false);
  const ScreenedKernel weighted(form_.p, form_.gamma, true);
  Derivatives result{Array::Zero(g.size()), Array::Zero(g.size())};
  for (Index k = 0; k < g.size(); ++k) {
    const double r = panels_.points()[k];
    const Patch patch = patch_around(panels_, r, form_.gamma, decays_[k].log);
    const Array g_patch = panels_.interpolate(g, patch.points);
    const auto here = [&](Index) { return decays_[k]; };
    const double with_x = integrate(panels_, patch, weighted, r, g, g_patch, here, here);
    result.by_f[k] = integrate(panels_, patch, plain, r, g, g_patch, here, here) - form_.f_power * with_x;
    if (alpha_[k] > 0) result.by_alpha[k] = -form_.alpha_power * f_[k] * with_x / alpha_[k];
  }
  return result;
}

}  // namespace highz::functionals
