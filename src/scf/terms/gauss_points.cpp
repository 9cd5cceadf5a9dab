#include "scf/terms/gauss_points.hpp"

#include "highz/radial/banded.hpp"

namespace highz::scf {
namespace {

constexpr int element_nodes = radial::Mesh::order + 1;

/// l(l + 1) of each own orbital.
Array angular_factors(const Channel& channel) {
  const std::span levels = channel.own_levels();
  Array factors(levels.size());
  for (Index a = 0; a < factors.size(); ++a) factors[a] = levels[a].l * (levels[a].l + 1);
  return factors;
}

/// P″(0) is this times the values on the first element.
Vector curvature_at_origin(const radial::Mesh& mesh) {
  const Matrix& d = radial::Mesh::differentiation();
  return (d * d).row(0).transpose() * (4 / (mesh.width(0) * mesh.width(0)));
}

}  // namespace

GaussPoints::GaussPoints(const radial::Mesh& mesh, int panels, bool laplacian) : mesh_(mesh), laplacian_(laplacian) {
  static const radial::Rule rule = radial::gauss_legendre(2 * radial::Mesh::order);
  const Index order = rule.nodes.size(), points = panels * order;
  Array x(points);
  for (int i = 0; i < panels; ++i) x.segment(i * order, order) = (rule.nodes + 2 * i + 1) / panels - 1;
  to_values_ = radial::interpolation_matrix(radial::Mesh::rule().nodes, x);
  to_slopes_ = to_values_ * radial::Mesh::differentiation();
  r_.resize(mesh.elements() * points);
  weights_.resize(r_.size());
  for (Index e = 0; e < mesh.elements(); ++e) {
    r_.segment(e * points, points) = mesh.edges()[e] + mesh.width(e) / 2 * (x + 1);
    weights_.segment(e * points, points) = mesh.width(e) / (2 * panels) * rule.weights.replicate(panels, 1);
  }
}

Matrix GaussPoints::curvature_of(const Matrix& p) const {
  if (!laplacian_) return {};
  Matrix curvature = -2 * radial::kinetic_action(mesh_, p);
  curvature.row(0) = curvature_at_origin(mesh_).transpose() * p.topRows(element_nodes);
  return curvature;
}

GaussPoints::Orbitals GaussPoints::on_element(Index element, const Matrix& p, const Matrix& curvature) const {
  const Index points = to_values_.rows(), first = element * radial::Mesh::order;
  const Array inverse_r = r_.segment(element * points, points).inverse();
  const Matrix nodal = p.middleRows(first, element_nodes);
  Orbitals orbitals{.value = (to_values_ * nodal).array().colwise() * inverse_r};
  // Without the value at the edge, which has no slope, less cancels.
  const Matrix rise = nodal.rowwise() - nodal.row(0);
  orbitals.slope = (2 / mesh_.width(element) * (to_slopes_ * rise).array() - orbitals.value).colwise() * inverse_r;
  if (laplacian_)
    orbitals.curvature =
        (to_values_ * Matrix(curvature.middleRows(first, element_nodes))).array().colwise() * inverse_r;
  return orbitals;
}

DensityFunctional::Input GaussPoints::fields(const Channels& channels) const {
  const Index points = to_values_.rows();
  const Eigen::ArrayXXd zero = Eigen::ArrayXXd::Zero(r_.size(), std::ssize(channels));
  DensityFunctional::Input input{zero, zero, zero, zero};
  for (Index s = 0; s < zero.cols(); ++s) {
    const Channel& channel = channels[s];
    const Array q = channel.own(channel.occupation) / (4 * pi);
    const Array angular = angular_factors(channel);
    const Matrix curvature = curvature_of(channel.states.p);
    // Σ q times R², RR′, R′², l(l + 1) R² and RP″/r.
    Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(r_.size(), 5);
    for (Index e = 0; e < mesh_.elements() && q.size() > 0; ++e) {
      const Orbitals at = on_element(e, channel.states.p, curvature);
      const auto sum = [&](Index column) { return sums.col(column).segment(e * points, points); };
      for (Index a = 0; a < q.size(); ++a) {
        sum(0) += q[a] * at.value.col(a).square();
        sum(1) += q[a] * at.value.col(a) * at.slope.col(a);
        sum(2) += q[a] * at.slope.col(a).square();
        sum(3) += q[a] * angular[a] * at.value.col(a).square();
        if (laplacian_) sum(4) += q[a] * at.value.col(a) * at.curvature.col(a);
      }
    }
    sums = channel.total(std::move(sums));
    input.rho.col(s) = sums.col(0);
    input.gradient.col(s) = 2 * sums.col(1);
    input.tau.col(s) = (sums.col(2) + sums.col(3) / r_.square()) / 2;
    if (laplacian_) input.laplacian.col(s) = 2 * (sums.col(4) + sums.col(2));
  }
  return input;
}

Matrix GaussPoints::action(const Channel& channel, const DensityFunctional::Values& e, Index spin) const {
  const Matrix& p = channel.states.p;
  const Index points = to_values_.rows();
  const Array angular = angular_factors(channel);
  const Matrix curvature = curvature_of(p);
  // The coefficients of δP and of δP″ on the nodes, and those of δP, δP′ and δP″ on one element's points.
  Matrix by_p = Matrix::Zero(p.rows(), p.cols()), by_curvature = 0 * curvature;
  Matrix of_value(points, p.cols()), of_slope(points, p.cols()), of_curvature(points, p.cols());
  for (Index element = 0; element < mesh_.elements() && p.cols() > 0; ++element) {
    const Orbitals at = on_element(element, p, curvature);
    const Array r = r_.segment(element * points, points);
    const auto weighted = [&](const Eigen::ArrayXXd& derivative) -> Array {
      return weights_.segment(element * points, points) * r * derivative.col(spin).segment(element * points, points);
    };
    const Array by_rho = weighted(e.d_rho), by_gradient = weighted(e.d_gradient),
                by_laplacian = weighted(e.d_laplacian);
    const Array by_tau = weighted(e.d_tau) / 2;
    const Array centrifugal = by_tau / r.square(), mass = by_tau + 2 * by_laplacian, inverse_r = r.inverse();
    for (Index a = 0; a < p.cols(); ++a) {
      of_slope.col(a) = by_gradient * at.value.col(a) + mass * at.slope.col(a);
      of_value.col(a) = (by_rho + angular[a] * centrifugal) * at.value.col(a) + by_gradient * at.slope.col(a) -
                        of_slope.col(a).array() * inverse_r;
      if (!laplacian_) continue;
      of_value.col(a).array() += by_laplacian * at.curvature.col(a);
      of_curvature.col(a) = by_laplacian * at.value.col(a);
    }
    const Index first = element * radial::Mesh::order;
    of_slope *= 2 / mesh_.width(element);
    by_p.middleRows(first, element_nodes) += to_values_.transpose() * of_value + to_slopes_.transpose() * of_slope;
    if (laplacian_) by_curvature.middleRows(first, element_nodes) += to_values_.transpose() * of_curvature;
  }
  const auto as_function = [&](Matrix& coefficients) {
    coefficients.array().colwise() /= mesh_.weights();
    coefficients.topRows(1).setZero();
    coefficients.bottomRows(1).setZero();
  };
  if (laplacian_) by_p.topRows(element_nodes) += curvature_at_origin(mesh_) * by_curvature.row(0);
  as_function(by_p);
  if (!laplacian_) return by_p;
  as_function(by_curvature);
  return by_p - 2 * radial::kinetic_action(mesh_, by_curvature);
}

}  // namespace highz::scf
