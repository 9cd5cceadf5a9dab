#include "expansion.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include "highz/core/linear_algebra.hpp"

namespace highz::fit {
namespace {

/// Lighter atoms have too few shells for any expansion.
constexpr double lightest_z = 30;
/// The scatter is measured only by the atoms beyond the number of leading terms.
constexpr Index fewest_spare_atoms = 6;
/// The radial quantum number makes two steps for each of l, so the even harmonics lead.
constexpr std::array harmonics{1, 2, 3, 4, 6, 8};
/// The sizes of the scatter, the higher terms and the oscillation come from the fit, which is repeated until the
/// scatter changes by less than this fraction. It starts too large, so stopping early only overstates the errors.
constexpr double settled_scatter = 0.02;
constexpr int most_rounds = 20;

Index first_from(const Array& z, double lightest) { return (z < lightest).count(); }

Matrix side_by_side(const Matrix& left, const Matrix& right) {
  Matrix both(left.rows(), left.cols() + right.cols());
  both.leftCols(left.cols()) = left;
  both.rightCols(right.cols()) = right;
  return both;
}

Matrix term_columns(const Array& z, const std::vector<Term>& terms, const Array& logarithm) {
  Matrix columns(z.size(), terms.size());
  Index column = 0;
  for (const Term& term : terms) columns.col(column++) = z.pow(term.power) * logarithm.pow(term.logarithm ? 1 : 0);
  return columns;
}

/// The small parameter is Z^{−1/3}, so a higher term has its natural size with the logarithm of that.
Matrix smooth_columns(const Array& z, const Expansion& expansion) {
  return side_by_side(term_columns(z, expansion.leading, z.log()), term_columns(z, expansion.higher, z.log() / 3));
}

/// The sine and the cosine of each harmonic h, over h as in a sawtooth.
Matrix wave_columns(const Array& z, double period, std::span<const int> orders) {
  const Array phase = 2 * pi / period * z.pow(1.0 / 3);
  Matrix columns(z.size(), 2 * orders.size());
  Index column = 0;
  for (const int h : orders) {
    columns.col(column++) = (h * phase).sin() / h;
    columns.col(column++) = (h * phase).cos() / h;
  }
  return columns;
}

/// The waves, and the same times ln Z^{1/3}, which lets their amplitudes and phases drift. Without the factor Z^p.
Matrix oscillation_columns(const Array& z, const ExpansionFit& fit) {
  if (!fit.expansion.period) return Matrix::Zero(z.size(), 0);
  const Matrix waves = wave_columns(z, *fit.expansion.period, harmonics);
  return side_by_side(waves, waves.array().colwise() * ((z.log() - fit.middle_log_z) / 3));
}

/// The matrix that takes Y to the best X of AX = Y. The columns differ by orders of magnitude, so they are scaled.
Matrix pseudo_inverse(const Matrix& a) {
  const Vector scale = a.colwise().norm().cwiseInverse();
  return scale.asDiagonal() * least_squares(a * scale.asDiagonal(), Matrix::Identity(a.rows(), a.rows()));
}

/// Rows with the same `group` are left out together. Without the rows b the coefficients change by S_b (1 − A_b S_b)⁻¹
/// r_b, where S takes the data to the coefficients and r is the residual.
Array jackknife_errors(const Matrix& a, const Matrix& solver, const Vector& residual, const Array& group) {
  Array variance = Array::Zero(a.cols());
  for (Index row = 0; row < a.rows();) {
    const Index rows = (group == group[row]).count();
    const Matrix own = solver.middleCols(row, rows);
    const Matrix kept = Matrix::Identity(rows, rows) - a.middleRows(row, rows) * own;
    variance += (own * solve_linear(kept, residual.segment(row, rows))).array().square();
    row += rows;
  }
  return variance.sqrt();
}

/// Its errors are those of this range alone.
ExpansionFit fit_from(Index first, const Array& all_z, const Array& values, const Expansion& expansion) {
  const Index atoms = all_z.size() - first;
  const Array z = all_z.tail(atoms);
  ExpansionFit fit{.expansion = expansion, .first = first, .middle_log_z = z.log().mean()};
  const Vector weight = z.pow(-expansion.scatter_power);
  const Matrix a = side_by_side(weight.asDiagonal() * smooth_columns(z, expansion), oscillation_columns(z, fit));
  const Vector y = weight.asDiagonal() * values.tail(atoms).matrix();
  const Index leading = std::ssize(expansion.leading);
  const Index higher = std::ssize(expansion.higher);
  const Index waves = a.cols() - leading - higher;

  // A coefficient of the size s adds the equation c σ/s = 0, where σ is the scatter. The plain fit gives a first guess.
  const Vector plain = pseudo_inverse(a.leftCols(leading)) * y;
  const double round_off = std::numeric_limits<double>::epsilon() * y.norm();
  double scatter = std::max(round_off, (y - a.leftCols(leading) * plain).norm() / std::sqrt(atoms));
  double term_size = std::max(round_off, plain.lpNorm<Eigen::Infinity>());
  double wave_size = scatter;
  Matrix equations = Matrix::Zero(atoms + higher + waves, a.cols());
  equations.topRows(atoms) = a;
  Matrix solver;
  Vector residual;
  Array from_higher_terms;
  for (int round = 0; round < most_rounds; ++round) {
    equations.block(atoms, leading, higher, higher).diagonal().setConstant(scatter / term_size);
    equations.bottomRightCorner(waves, waves).diagonal().setConstant(scatter / wave_size);
    const Matrix inverse = pseudo_inverse(equations);
    solver = inverse.leftCols(atoms);
    from_higher_terms = scatter * inverse.middleCols(atoms, higher).rowwise().norm();
    fit.coefficients = solver * y;
    residual = y - a * fit.coefficients.matrix();
    // The share of each coefficient that the atoms determine counts as a degree of freedom.
    const Array determined = (solver * a).diagonal();
    const double earlier = scatter;
    scatter = std::max(round_off, residual.norm() / std::sqrt(static_cast<double>(atoms) - determined.sum()));
    term_size = std::max(round_off, fit.coefficients.head(leading + higher).abs().maxCoeff());
    if (waves > 0)
      wave_size =
          std::max(round_off, fit.coefficients.tail(waves).matrix().norm() / std::sqrt(determined.tail(waves).sum()));
    if (std::abs(scatter - earlier) < settled_scatter * scatter) break;
  }
  const Array group = expansion.period ? Array((z.pow(1.0 / 3) / *expansion.period).floor()) : z;
  fit.standard_errors = jackknife_errors(a, solver, residual, group);
  fit.errors = (fit.standard_errors.square() + from_higher_terms.square()).sqrt();
  return fit;
}

/// Finds the frequency in Z^{1/3} whose first two harmonics leave the smallest residual.
struct Periodogram {
  Array z;
  /// Weighted.
  Matrix smooth;
  Vector y;

  /// Without the rows from `begin` to `end`.
  Periodogram without(Index begin, Index end) const {
    std::vector<Index> rows;
    for (Index row = 0; row < z.size(); ++row)
      if (row < begin || row >= end) rows.push_back(row);
    return {z(rows), smooth(rows, Eigen::all), y(rows)};
  }

  double misfit(double frequency) const {
    const Matrix a = side_by_side(smooth, wave_columns(z, 1 / frequency, std::span(harmonics).first(2)));
    return (y - a * least_squares(a, y)).norm();
  }

  double best_frequency(double low, double high, Index count) const {
    const Array frequencies = Array::LinSpaced(count, low, high);
    Index best = 0;
    frequencies.unaryExpr([&](double frequency) { return misfit(frequency); }).minCoeff(&best);
    return frequencies[best];
  }
};

}  // namespace

Array ExpansionFit::smooth(const Array& z) const {
  const Matrix columns = smooth_columns(z, expansion);
  return columns * coefficients.head(columns.cols()).matrix();
}

Array ExpansionFit::oscillation(const Array& z) const {
  const Matrix columns = oscillation_columns(z, *this);
  return z.pow(expansion.scatter_power) * (columns * coefficients.tail(columns.cols()).matrix()).array();
}

std::optional<ExpansionFit> fit_expansion(const Array& z, const Array& values, const Expansion& expansion) {
  std::vector<ExpansionFit> fits;
  const Index last_first = z.size() - std::ssize(expansion.leading) - fewest_spare_atoms;
  for (int doublings = 0;; ++doublings) {
    const Index first = first_from(z, std::ldexp(lightest_z, doublings));
    if (first > last_first) break;
    // A range without a new first atom would check nothing.
    if (fits.empty() || first > fits.back().first) fits.push_back(fit_from(first, z, values, expansion));
  }
  std::optional<ExpansionFit> best;
  for (std::size_t i = 0; i + 2 < fits.size(); ++i) {
    const std::span<const ExpansionFit> rivals = std::span(fits).subspan(i, 3);
    if (!std::ranges::all_of(rivals, [](const ExpansionFit& rival) { return rival.errors.allFinite(); })) continue;
    ExpansionFit fit = fits[i];
    for (const ExpansionFit& rival : rivals)
      fit.errors = fit.errors.max(((rival.coefficients - fit.coefficients).square() + rival.errors.square()).sqrt());
    if (!best || fit.errors[0] < best->errors[0]) best = std::move(fit);
  }
  return best;
}

std::optional<Period> find_period(const Array& z, const Array& values, const Expansion& expansion) {
  // One octave, since twice the period would fit as well.
  constexpr double lowest_frequency = 1 / 1.6, highest_frequency = 1 / 0.8;
  constexpr Index fine_steps = 201;
  // The jackknife leaves out each of this many stretches of the series.
  constexpr Index stretches = 5;

  const Vector weight = z.pow(-expansion.scatter_power);
  const Matrix smooth = weight.asDiagonal() * smooth_columns(z, expansion).leftCols(std::ssize(expansion.leading) + 1);
  const Periodogram all = Periodogram{z, smooth.colwise().normalized(), weight.asDiagonal() * values.matrix()}.without(
      0, first_from(z, lightest_z));
  const Index atoms = all.z.size();
  // Half of the atoms must still outnumber the coefficients.
  if (atoms / 2 <= smooth.cols() + 4) return std::nullopt;

  // A step of the first scan turns the second harmonic of the heaviest atom by a tenth of a cycle.
  const double step = 0.05 / std::cbrt(z.maxCoeff());
  const double rough = all.best_frequency(lowest_frequency, highest_frequency,
                                          std::lround((highest_frequency - lowest_frequency) / step));
  const auto period_without = [&](Index begin, Index end) {
    return 1 / all.without(begin, end).best_frequency(rough - 4 * step, rough + 4 * step, fine_steps);
  };
  const double period = period_without(0, 0);
  double variance = std::pow(8 * step / fine_steps, 2);
  for (Index i = 0; i < stretches; ++i)
    variance += std::pow(period_without(i * atoms / stretches, (i + 1) * atoms / stretches) - period, 2);
  // The phase drifts in light atoms. The heavier half still has some of that drift, so its distance counts twice.
  variance += std::pow(2 * (period_without(0, atoms / 2) - period), 2);
  return Period{period, std::sqrt(variance)};
}

}  // namespace highz::fit
