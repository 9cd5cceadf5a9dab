#include "scf/response.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "highz/radial/banded.hpp"
#include "highz/radial/splines.hpp"

namespace highz::scf {
namespace {

using radial::Batch;
using radial::lanes;
using radial::PerLane;

/// The Sternheimer equation for the batch of own orbitals that starts at column `first`.
class Sternheimer {
 public:
  Sternheimer(const radial::Mesh& mesh, const Array& v, const Channel& channel, Index first)
      : mesh_(mesh), p_(radial::to_batch(channel.states.p, first)), resolvent_(mesh, pinned(v, channel, first)) {
    const Index filled = std::min<Index>(lanes, channel.states.p.cols() - first);
    PerLane occupation = PerLane::Zero();
    occupation.head(filled) = channel.occupation.segment(channel.own().first + first, filled);
    occupied_ = p_.colwise() * (2 * occupation);
  }

  const Batch& orbitals() const { return p_; }

  /// Replaces the sources by −δP.
  void solve(Batch& values) const {
    project(values);
    resolvent_.solve(values);
    project(values);
  }

  /// Adds δn = 2 Σ q P δP, and uses the sources up.
  void add_density_shift(Batch& sources, Eigen::Ref<Array> density) const {
    solve(sources);
    for (Index i = 0; i < mesh_.size(); ++i) density[i] -= (occupied_.col(i) * sources.col(i)).sum();
  }

 private:
  /// h − ε is singular. Holding δP at zero where P is largest makes it regular, and changes δP only by a multiple of P.
  Batch pinned(const Array& v, const Channel& channel, Index first) const {
    const Channel::Range own = channel.own();
    Batch u(lanes, mesh_.size());
    for (int lane = 0; lane < lanes; ++lane) {
      const Index a = std::min(own.first + first + lane, own.end() - 1);
      u.row(lane) = v + radial::centrifugal(mesh_, channel.levels[a].l) - channel.states.energy[a];
      Index largest = 0;
      p_.row(lane).abs().maxCoeff(&largest);
      u(lane, largest) = std::numeric_limits<double>::infinity();
    }
    return u;
  }

  void project(Batch& values) const {
    const PerLane part = radial::overlap(mesh_, p_, values);
    for (Index i = 0; i < values.cols(); ++i) values.col(i) -= part * p_.col(i);
  }

  const radial::Mesh& mesh_;
  Batch p_, occupied_;
  radial::Resolvent resolvent_;
};

Matrix spline_basis(const radial::Mesh& mesh, double z, const Array& density, int per_element) {
  // High enough that the potential is as smooth as the orbitals need it.
  constexpr int degree = 7;
  // Where the radial density is lower, the response is round-off.
  const double negligible = 1e-9 * std::min(1.0, density.maxCoeff());
  Index last = mesh.size() - 1;
  while (last > 0 && density[last] < negligible) --last;
  const auto coordinate = [&](double r) { return z > 0 ? std::log1p(2 * z * r) : r; };
  std::vector<double> breakpoints{0};
  for (Index e = 0; breakpoints.back() < coordinate(mesh.r()[last]) && e < mesh.elements(); ++e) {
    const double from = coordinate(mesh.edges()[e]);
    // The first element carries the splines that are free at r = 0 as well, and has no nodes to spare for more.
    const int parts = e == 0 ? 1 : per_element;
    const double step = (coordinate(mesh.edges()[e + 1]) - from) / parts;
    for (int i = 1; i <= parts && breakpoints.back() < coordinate(mesh.r()[last]); ++i)
      breakpoints.push_back(from + i * step);
  }
  const Matrix splines = radial::vanishing_splines(breakpoints, degree, mesh.r().unaryExpr(coordinate));
  // An atom without s electrons is hollow. The splines in the hollow become one.
  Index hollow = 0;
  while (hollow + 1 < splines.cols() && (splines.col(hollow).array() > 0 && density >= negligible).count() == 0)
    ++hollow;
  Matrix basis = splines.rightCols(splines.cols() - hollow);
  basis.col(0) += splines.leftCols(hollow).rowwise().sum();
  return basis;
}

}  // namespace

Matrix orbital_shifts(const radial::Mesh& mesh, const Array& v, const Channel& channel, const Matrix& sources) {
  Matrix shifts(mesh.size(), sources.cols());
  for (Index first = 0; first < sources.cols(); first += lanes) {
    Batch values = -radial::to_batch(sources, first);
    Sternheimer(mesh, v, channel, first).solve(values);
    radial::from_batch(values, shifts, first);
  }
  return shifts;
}

Array density_shift(const radial::Mesh& mesh, const Array& v, const Channel& channel, const Array& change,
                    const Matrix& action) {
  Array shift = Array::Zero(mesh.size());
  for (Index first = 0; first < action.cols(); first += lanes) {
    const Sternheimer equation(mesh, v, channel, first);
    Batch values = equation.orbitals().rowwise() * change.transpose() - radial::to_batch(action, first);
    equation.add_density_shift(values, shift);
  }
  return channel.total(shift);
}

Response response(const radial::Mesh& mesh, double z, const Array& v, const Channel& channel, int splines_per_element) {
  if (!(channel.occupation > 0).any()) return {Matrix(mesh.size(), 0), Matrix(mesh.size(), 0), Matrix()};
  Response result{.basis = spline_basis(mesh, z, channel.density(), splines_per_element)};
  result.density = Matrix::Zero(mesh.size(), result.basis.cols());
  Batch values(lanes, mesh.size());
  for (Index first = 0; first < channel.states.p.cols(); first += lanes) {
    const Sternheimer equation(mesh, v, channel, first);
    for (Index m = 0; m < result.basis.cols(); ++m) {
      for (Index i = 0; i < mesh.size(); ++i) values.col(i) = result.basis(i, m) * equation.orbitals().col(i);
      equation.add_density_shift(values, result.density.col(m).array());
    }
  }
  result.density = channel.total(std::move(result.density));
  result.matrix = radial::overlap_matrix(mesh, result.basis, result.density);
  return result;
}

}  // namespace highz::scf
