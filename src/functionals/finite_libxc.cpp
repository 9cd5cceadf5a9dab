#include "finite_libxc.hpp"

namespace highz::functionals {
namespace {

using Derivatives = LibxcHandle::Derivatives;
using Input = LibxcHandle::Input;

/// libxc works with 1 ± ζ. This is about the smallest ratio of the spin densities that survives its round-off.
constexpr double trace_of_spin = 1e-15;

std::vector<Index> not_finite(const Array& energy) {
  std::vector<Index> points;
  for (Index i = 0; i < energy.size(); ++i)
    if (!std::isfinite(energy[i])) points.push_back(i);
  return points;
}

std::vector<Index> not_finite(const Derivatives& values) {
  Array sum = values.energy + values.d_rho.colwise().sum().transpose();
  for (const Eigen::ArrayXXd* field : {&values.d_sigma, &values.d_laplacian, &values.d_tau})
    if (field->size() > 0) sum += field->colwise().sum().transpose();
  return not_finite(sum);
}

void replace(Array& energy, const std::vector<Index>& points, const Array& others) { energy(points) = others; }

void replace(Derivatives& values, const std::vector<Index>& points, const Derivatives& others) {
  values.energy(points) = others.energy;
  values.d_rho(Eigen::indexing::all, points) = others.d_rho;
  values.d_sigma(Eigen::indexing::all, points) = others.d_sigma;
  values.d_laplacian(Eigen::indexing::all, points) = others.d_laplacian;
  values.d_tau(Eigen::indexing::all, points) = others.d_tau;
}

/// Where one spin is all but empty, it becomes a faint copy of the other.
Input with_both_spins(Input input) {
  for (Index i = 0; input.rho.rows() == 2 && i < input.rho.cols(); ++i) {
    const Index minority = input.rho(0, i) < input.rho(1, i) ? 0 : 1;
    const Index majority = 1 - minority;
    if (input.rho(minority, i) >= trace_of_spin * input.rho(majority, i)) continue;
    for (Eigen::ArrayXXd* field : {&input.rho, &input.laplacian, &input.tau})
      if (field->size() > 0) (*field)(minority, i) = trace_of_spin * (*field)(majority, i);
    if (input.sigma.size() == 0) continue;
    input.sigma(1, i) = trace_of_spin * input.sigma(2 * majority, i);
    input.sigma(2 * minority, i) = trace_of_spin * input.sigma(1, i);
  }
  return input;
}

}  // namespace

FiniteLibxc::FiniteLibxc(const Libxc& functional, bool polarized, double threshold)
    : low_thresholds_(functional.name, polarized, threshold), own_thresholds_(functional.name, polarized) {
  low_thresholds_.set_parameters(functional.parameters);
  own_thresholds_.set_parameters(functional.parameters);
}

template <class Values>
Values FiniteLibxc::evaluate(Values (LibxcHandle::*function)(const Input&) const, const Input& input) const {
  Values values = (low_thresholds_.*function)(input);
  for (const LibxcHandle* handle : {&low_thresholds_, &own_thresholds_}) {
    const std::vector<Index> points = not_finite(values);
    if (points.empty()) break;
    replace(values, points, (handle->*function)(with_both_spins(input.at(points))));
  }
  return values;
}

Array FiniteLibxc::energy(const Input& input) const { return evaluate(&LibxcHandle::energy, input); }

Array FiniteLibxc::correlation(const Input& input) const { return evaluate(&LibxcHandle::correlation, input); }

Derivatives FiniteLibxc::derivatives(const Input& input) const { return evaluate(&LibxcHandle::derivatives, input); }

}  // namespace highz::functionals
