#include "scf/response.hpp"

#include <algorithm>
#include <cmath>

#include "highz/radial/banded.hpp"
#include "highz/radial/splines.hpp"
#include "scf/response_matrix.hpp"
#include "scf/sternheimer.hpp"

namespace highz::scf {
namespace {

using radial::Batch;
using radial::lanes;

/// Where the radial density is lower, the response is round-off.
double negligible_density(const Array& density) { return 1e-9 * std::min(1.0, density.maxCoeff()); }

Matrix spline_basis(const radial::Mesh& mesh, double z, const Array& density, int per_element) {
  // High enough that the potential is as smooth as the orbitals need it.
  constexpr int degree = 7;
  const double negligible = negligible_density(density);
  const Index last = last_responding_node(density);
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

Index last_responding_node(const Array& density) {
  const double negligible = negligible_density(density);
  Index last = density.size() - 1;
  while (last > 0 && density[last] < negligible) --last;
  return last;
}

Matrix orbital_shifts(const radial::Mesh& mesh, const Array& v, const Channel& channel, const Matrix& sources) {
  Matrix shifts(mesh.size(), sources.cols());
  for (Index first = 0; first < sources.cols(); first += lanes) {
    Batch values = -radial::to_batch(sources, first);
    Sternheimer(mesh, v, channel, first, {0, mesh.elements()}).solve(values);
    radial::from_batch(values, shifts, first);
  }
  return shifts;
}

Array density_shift(const radial::Mesh& mesh, const Array& v, const Channel& channel, const Array& change,
                    const Matrix& action) {
  Array shift = Array::Zero(mesh.size());
  for (Index first = 0; first < action.cols(); first += lanes) {
    const Sternheimer equation(mesh, v, channel, first);
    const Batch& p = equation.orbitals();
    const Index start = equation.window().first * radial::block;
    Batch values = equation.batch_of(action);
    for (Index i = 0; i < p.cols(); ++i) values.col(i) = change[start + i] * p.col(i) - values.col(i);
    equation.solve(values);
    for (Index i = 0; i < p.cols(); ++i)
      shift[start + i] -= 2 * (equation.occupations() * p.col(i) * values.col(i)).sum();
  }
  return channel.total(shift);
}

Response response(const radial::Mesh& mesh, double z, const Array& v, const Channel& channel, int splines_per_element) {
  if (!(channel.occupation > 0).any()) return {Matrix(mesh.size(), 0), Matrix(mesh.size(), 0), Matrix()};
  Response result{.basis = spline_basis(mesh, z, channel.density(), splines_per_element)};
  result.density = channel.total(ResponseMatrix(mesh, v, channel) * result.basis);
  result.matrix = radial::overlap_matrix(mesh, result.basis, result.density);
  return result;
}

}  // namespace highz::scf
