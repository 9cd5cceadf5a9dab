// From the samples to the limits of the mesh, the frequencies and the multipoles.
#include "rpa/correlation.hpp"

#include <algorithm>
#include <cmath>

#include "highz/core/error.hpp"
#include "highz/core/linear_algebra.hpp"
#include "rpa/scheme.hpp"

namespace highz::rpa {
namespace {

/// The coefficients of the asymptotic series that are fitted, beside the first, which is known.
constexpr int fitted_orders = 4;
/// The part of the energy that is left uncertain by the self-consistent potential and the wall.
constexpr double error_of_the_potential = 2e-7;

/// Correlation::tail, through the terms up to `last`.
Array fitted_tail(const Array& terms, double asymptote, int last, int orders) {
  // In units of the last 1/(L + ½)², the matrix is well scaled.
  const double unit = std::pow(last + 0.5, -2);
  Matrix powers(orders, orders), rest(orders, 1);
  for (int i = 0; i < orders; ++i) {
    const double x = std::pow(last - i + 0.5, -2);
    rest(i, 0) = terms[last - i] / (x * x) + asymptote;
    for (int k = 0; k < orders; ++k) powers(i, k) = std::pow(x / unit, k + 1);
  }
  const Matrix scaled = solve_linear(powers, rest);
  Array tail = Array::Constant(orders + 1, -asymptote);
  for (int k = 0; k < orders; ++k) tail[k + 1] = scaled(k, 0) / std::pow(unit, k + 1);
  return tail;
}

/// The sum of the asymptotic terms beyond `last`.
double tail_beyond(const Array& tail, int last) {
  // After this many terms, the integral of the rest is as good as its sum.
  constexpr int summed = 200;
  double sum = 0;
  for (Index k = 0; k < tail.size(); ++k) {
    const double power = 4 + 2 * static_cast<double>(k);
    double zeta = std::pow(last + summed + 1.0, 1 - power) / (power - 1);
    for (int multipole = last + summed; multipole > last; --multipole) zeta += std::pow(multipole + 0.5, -power);
    sum += tail[k] * zeta;
  }
  return sum;
}

double limit(const Array& terms, double asymptote, int last, int orders = fitted_orders) {
  return terms.head(last + 1).sum() + tail_beyond(fitted_tail(terms, asymptote, last, orders), last);
}

/// One matrix of the blocks, with a row for each sample.
Matrix interleaved(const std::vector<Samples>& blocks, Matrix Samples::* part, Index rows) {
  const auto count = std::ssize(blocks);
  Matrix all(rows, (blocks.front().*part).cols());
  for (Index row = 0; row < rows; ++row) all.row(row) = (blocks[row % count].*part).row(row / count);
  if (!all.allFinite()) throw ConvergenceError("the RPA has met a number that is not finite");
  return all;
}

/// What Richardson's extrapolation adds to ∫ trace dω on the fine mesh, for each multipole.
Array mesh_correction(const Problem& problem, const Matrix& trace) {
  const SampleOrder order{problem.frequencies.count};
  const Array weights = problem.frequencies.weights();
  Array change = Array::Zero(trace.cols());
  for (int sample = order.first_coarse(); sample < order.last(); ++sample) {
    const int node = order.node(sample);
    change += (node == 0 ? 1.5 : 2) * weights[node] * (trace.row(node) - trace.row(sample)).transpose().array();
  }
  const auto elements = [](const Problem::Potential& mesh) { return static_cast<double>(mesh.edges.size() - 1); };
  return change / (std::pow(elements(problem.fine) / elements(problem.coarse), 5) - 1);
}

}  // namespace

double Correlation::truncated(int last) const {
  return last < terms.size() ? terms.head(last + 1).sum() : energy.value - tail_beyond(tail, last);
}

Correlation correlation(const Problem& problem, const std::vector<Samples>& blocks) {
  const FrequencyRule& rule = problem.frequencies;
  const SampleOrder order{rule.count};
  const Matrix trace = interleaved(blocks, &Samples::trace, order.last() + 1);
  const Matrix unstable = interleaved(blocks, &Samples::unstable, order.last() + 1);
  const Matrix alpha = interleaved(blocks, &Samples::polarizability, order.last() + 1);
  const int last = problem.l_max;
  const Array factor = Array::LinSpaced(last + 1, 1, 2 * last + 1) / (2 * pi);

  Correlation result;
  Array on_fine_mesh(last + 1);
  double frequency_error = 0;
  for (int multipole = 0; multipole <= last; ++multipole) {
    const Estimate integral = integrate_rings(rule, trace.col(multipole).head(rule.count),
                                              unstable.col(multipole).head(rule.count), problem.inversion);
    on_fine_mesh[multipole] = factor[multipole] * integral.value;
    // The last term stands for the whole tail too, which is (L + ½)/3 times as large.
    frequency_error += factor[multipole] * integral.error * (multipole == last ? 1 + last / 3.0 : 1);
    if (unstable.col(multipole).any()) result.unstable.push_back(multipole);
  }
  result.terms = on_fine_mesh + factor * mesh_correction(problem, trace);
  result.tail = fitted_tail(result.terms, problem.asymptote, last, fitted_orders);

  const double energy = limit(result.terms, problem.asymptote, last);
  const double mesh_error = std::abs(energy - limit(on_fine_mesh, problem.asymptote, last));
  const double tail_error = std::abs(energy - limit(result.terms, problem.asymptote, last, fitted_orders - 1)) +
                            std::abs(energy - limit(result.terms, problem.asymptote, last - 2));
  result.energy = {energy, mesh_error + frequency_error + tail_error + error_of_the_potential * std::abs(energy)};

  const auto from_zero = [&](double at_zero, const Array& rest) -> Array {
    return (Array(rule.count + 1) << at_zero, rest).finished();
  };
  result.omega = from_zero(0, rule.nodes());
  result.kohn_sham_polarizability = from_zero(alpha(order.last(), 0), alpha.col(0).head(rule.count));
  result.polarizability = from_zero(alpha(order.last(), 1), alpha.col(1).head(rule.count));
  result.c6 = 3 / pi * (rule.weights() * result.polarizability.tail(rule.count).square()).sum();
  return result;
}

}  // namespace highz::rpa
