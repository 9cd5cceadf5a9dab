#include "orbital_free/meshing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace highz::orbital_free {
namespace {

/// Each interval is at most this fraction wider than its neighbour.
constexpr double grading = 0.5;
/// φ changes by at most this across an interval, in the atom and in its tail.
constexpr double rise_in_atom = 1, rise_in_tail = 2.5;
/// The tail begins where ρr³ has fallen to this.
constexpr double tail_electrons = 1e-3;

/// Piecewise linear, and constant beyond the ends.
double interpolated(const Array& x, const Array& y, double at) {
  const Index right = std::lower_bound(x.begin(), x.end(), at) - x.begin();
  if (right == 0 || right == x.size()) return y[std::min(right, x.size() - 1)];
  return y[right - 1] + (y[right] - y[right - 1]) * (at - x[right - 1]) / (x[right] - x[right - 1]);
}

double log_floor(const Model& model, double electrons) {
  return std::log(electrons * std::min(model.electrons(), 1.0));
}

/// Radii at which to look at a density: some in each interval, and then onward, up to the edge or twenty times as far.
Array sampling_radii(const LogDensity& density, double edge) {
  constexpr int per_interval = 6;
  const std::vector<double>& breakpoints = density.breakpoints;
  const double end = edge > 0 ? edge : 20 * density.radius();
  std::vector<double> r;
  double step = 0;
  for (std::size_t i = 0; i + 1 < breakpoints.size(); ++i) {
    step = (breakpoints[i + 1] - breakpoints[i]) / per_interval;
    for (int k = 1; k <= per_interval && breakpoints[i] + k * step < end; ++k) r.push_back(breakpoints[i] + k * step);
  }
  double next = density.radius() + step;
  while (next < end) {
    r.push_back(next);
    step *= 1.05;
    next += step;
  }
  r.push_back(end);
  return Array::Map(r.data(), std::ssize(r));
}

/// Breakpoints up to the last of the radii, with intervals no wider than given there, and graded.
std::vector<double> breakpoints_for(const Array& r, Array width) {
  const Index size = r.size();
  for (Index i = 1; i < size; ++i) width[i] = std::min(width[i], width[i - 1] + grading * (r[i] - r[i - 1]));
  for (Index i = size - 1; i > 0; --i) width[i - 1] = std::min(width[i - 1], width[i] + grading * (r[i] - r[i - 1]));
  // The number of intervals up to each radius, ∫ dr/width.
  Array count = Array::Zero(size + 1), radii = Array::Zero(size + 1);
  radii.tail(size) = r;
  for (Index i = 0; i < size; ++i)
    count[i + 1] = count[i] + 2 * (radii[i + 1] - radii[i]) / (width[i] + width[std::max<Index>(i - 1, 0)]);
  // More than the minimiser will ever take, which then gives up.
  constexpr double most_intervals = 4000;
  const int intervals = static_cast<int>(std::clamp(std::ceil(count[size]), 8.0, most_intervals));
  std::vector<double> breakpoints(intervals + 1, r[size - 1]);
  for (int i = 0; i < intervals; ++i) breakpoints[i] = interpolated(count, radii, count[size] * i / intervals);
  return breakpoints;
}

}  // namespace

Derivatives continued(const LogDensity& density, const Array& r) {
  Derivatives phi = density.at(r);
  if (density.has_edge) return phi;
  // φ′ ∝ r^{ν−1} through two breakpoints, where ν is 1 for an exponential and near 0 for a power.
  const Array anchors = Eigen::Array2d(density.breakpoints.end()[-4], density.breakpoints.end()[-3]);
  const Derivatives known = density.at(anchors);
  const double ratio = known.slope[1] / known.slope[0];
  const double nu = ratio > 0 ? std::clamp(1 + std::log(ratio) / std::log(anchors[1] / anchors[0]), 0.01, 1.0) : 1;
  // No tail falls more slowly than r⁻⁵, whatever an unfinished iteration has left.
  const double power = std::min(known.slope[1] * anchors[1], -5.0);
  const Array growth = (r / anchors[1]).pow(nu);
  phi.value = (r > anchors[1]).select(known.value[1] + power * (growth - 1) / nu, phi.value);
  phi.slope = (r > anchors[1]).select(power * growth / r, phi.slope);
  return phi;
}

std::vector<double> mesh_for(const Model& model, const LogDensity& density, const MeshRequest& request) {
  const Array r = sampling_radii(density, request.edge);
  const Derivatives phi = continued(density, r);
  const Array log_electrons = phi.value + 3 * r.log();
  Index peak = 0;
  (r <= density.radius()).select(log_electrons, -HUGE_VAL).maxCoeff(&peak);
  Index size = density.has_edge ? r.size() : peak + 1;
  while (size < r.size() && log_electrons[size - 1] > log_floor(model, request.floor)) ++size;

  Array width(size);
  for (Index i = 0; i < size; ++i) {
    const bool in_tail = !density.has_edge && i > peak && log_electrons[i] < log_floor(model, tail_electrons);
    width[i] = (in_tail ? rise_in_tail : rise_in_atom) / std::abs(phi.slope[i]);
    if (request.widths.r.size() > 0 && (density.has_edge || r[i] < 1.1 * request.widths.r.tail<1>()[0]))
      width[i] = std::min(width[i], interpolated(request.widths.r, request.widths.width, r[i]));
    width[i] = std::max(width[i], request.innermost);
  }
  // A density without a cusp is flat at first, so the first interval is a fraction of the distance over which it falls.
  Index fallen = 0;
  while (fallen + 1 < size && std::abs(phi.value[fallen] - phi.value[0]) < 1) ++fallen;
  width[0] = density.has_edge ? request.innermost : std::min(width[0], 0.3 * r[fallen]);
  return breakpoints_for(r.head(size), width);
}

bool mesh_fits(const Model& model, const LogDensity& density, const MeshRequest& request) {
  constexpr double largest_rise = 6, largest_miss = 9;
  const Array phi = density.at(Array::Map(density.breakpoints.data(), std::ssize(density.breakpoints))).value;
  const Index intervals = phi.size() - 1;
  // A density that diverges at the nucleus falls steeply across the first interval, however short that is.
  const Index first = density.has_edge ? 1 : 0;
  if ((phi.tail(intervals - first) - phi.segment(first, intervals - first)).abs().maxCoeff() > largest_rise)
    return false;
  return density.has_edge ||
         std::abs(phi[intervals] + 3 * std::log(density.radius()) - log_floor(model, request.floor)) < largest_miss;
}

Array needed_shrinking(const Model& model, const Grid& grid, const State& state, const LogDensity& density,
                       double tolerance) {
  const Array matters = importance(model, grid, state);
  Array errors = density.errors();
  for (Index i = 0; i < errors.size(); ++i) {
    errors[i] *= matters[(i + 1) * points_per_panel];
    // The two ends are cut off where nothing is left, and what they do to φ fades within a few intervals.
    const bool near_end = density.has_edge ? i < 2 * Index{spline_support} : i + spline_support >= errors.size();
    if (near_end) errors[i] = std::min(errors[i], tolerance);
  }
  return (tolerance / errors).pow(1.0 / spline_support);
}

Widths widths_of(const LogDensity& density, const Array& factors) {
  const Array r = Array::Map(density.breakpoints.data(), std::ssize(density.breakpoints));
  const Index inner = r.size() - 2;
  return {r.segment(1, inner), factors * (r.tail(inner) - r.head(inner)) / 2};
}

}  // namespace highz::orbital_free
