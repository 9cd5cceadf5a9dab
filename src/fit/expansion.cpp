#include "expansion.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "highz/core/linear_algebra.hpp"

namespace highz::fit {
namespace {

/// Lighter atoms have too few shells for any expansion.
constexpr double lightest_z = 30;

/// By falling weight in real atoms. The radial quantum number goes through two steps for each of l, so the even
/// harmonics lead.
constexpr std::array<Wave, 9> all_waves{{{2}, {1}, {4}, {2, true}, {1, true}, {6}, {3}, {4, true}, {8}}};
/// A wave has two coefficients, and with fewer atoms than this it would cost more accuracy than it gains.
constexpr Index atoms_per_wave = 8;
/// The scatter is measured only by the atoms beyond the number of coefficients.
constexpr Index fewest_spare_atoms = 4;

Matrix term_columns(const Array& z, const std::vector<Term>& terms) {
  Matrix columns(z.size(), terms.size());
  Index column = 0;
  for (const auto& [power, logarithm] : terms) columns.col(column++) = z.pow(power) * z.log().pow(logarithm ? 1 : 0);
  return columns;
}

Matrix wave_columns(const Array& z, const Ansatz& ansatz) {
  const Array phase = 2 * pi / ansatz.period * z.pow(1.0 / 3);
  Matrix columns(z.size(), 2 * ansatz.waves.size());
  Index column = 0;
  for (const auto& [harmonic, logarithm] : ansatz.waves) {
    const Array amplitude = term_columns(z, {{ansatz.scatter_power, logarithm}});
    columns.col(column++) = amplitude * (harmonic * phase).sin();
    columns.col(column++) = amplitude * (harmonic * phase).cos();
  }
  return columns;
}

/// The equations AX = Y of a fit, weighted so that all have the same scatter.
struct Equations {
  Matrix a;
  Vector y;

  Equations(const Array& z, const Array& values, const Ansatz& ansatz)
      : a(z.size(), ansatz.terms.size() + 2 * ansatz.waves.size()) {
    const Array weight = z.pow(-ansatz.scatter_power);
    a.leftCols(std::ssize(ansatz.terms)) = term_columns(z, ansatz.terms);
    a.rightCols(2 * std::ssize(ansatz.waves)) = wave_columns(z, ansatz);
    a.array().colwise() *= weight;
    y = values * weight;
  }

  /// The matrix that takes Y to X. The columns differ by many orders of magnitude, so they are scaled first.
  Matrix solver() const {
    const Vector scale = a.colwise().norm().cwiseInverse();
    return scale.asDiagonal() * least_squares(a * scale.asDiagonal(), Matrix::Identity(a.rows(), a.rows()));
  }
};

Index first_from(const Array& z, double lightest) { return (z < lightest).count(); }

/// Without `errors`. Nothing if the atoms are too few.
std::optional<ExpansionFit> single_fit(const Array& all_z, const Array& values, const Expansion& expansion, Index terms,
                                       double lightest) {
  const Index first = first_from(all_z, lightest);
  const Array z = all_z.tail(all_z.size() - first);
  if (z.size() < terms + fewest_spare_atoms) return std::nullopt;
  const Index waves = expansion.period ? std::min(std::ssize(all_waves), (z.size() - terms) / atoms_per_wave) : 0;
  ExpansionFit fit{{.terms = {expansion.terms.begin(), expansion.terms.begin() + terms},
                    .waves = {all_waves.begin(), all_waves.begin() + waves},
                    .scatter_power = expansion.scatter_power,
                    .period = expansion.period.value_or(1),
                    .first = first}};
  const Equations equations(z, values.tail(z.size()), fit);
  const Matrix solver = equations.solver();
  fit.coefficients = solver * equations.y;
  const Vector residual = equations.y - equations.a * fit.coefficients.matrix();

  // Without the rows b, the coefficients change by S_b (1 − A_b S_b)⁻¹ r_b, with the solver S and the residual r.
  const Array period_number = (z.pow(1.0 / 3) / fit.period).floor();
  Array variance = Array::Zero(fit.coefficients.size());
  for (Index row = 0; row < z.size();) {
    const Index rows = expansion.period ? (period_number == period_number[row]).count() : 1;
    const Matrix own = solver.middleCols(row, rows);
    const Matrix kept = Matrix::Identity(rows, rows) - equations.a.middleRows(row, rows) * own;
    variance += (own * solve_linear(kept, residual.segment(row, rows))).array().square();
    row += rows;
  }
  fit.standard_errors = variance.sqrt();
  if (!fit.standard_errors.allFinite()) return std::nullopt;
  return fit;
}

/// The sum of the squared residuals.
double misfit(const Array& z, const Array& values, Ansatz ansatz, double frequency) {
  ansatz.period = 1 / frequency;
  const Equations equations(z, values, ansatz);
  return (equations.y - equations.a * least_squares(equations.a, equations.y)).squaredNorm();
}

double best_frequency(const Array& z, const Array& values, const Ansatz& ansatz, double low, double high, Index count) {
  const Array frequencies = Array::LinSpaced(count, low, high);
  Index best = 0;
  frequencies.unaryExpr([&](double frequency) { return misfit(z, values, ansatz, frequency); }).minCoeff(&best);
  return frequencies[best];
}

Array without_rows(const Array& all, Index begin, Index end) {
  Array rest(all.size() - (end - begin));
  rest.head(begin) = all.head(begin);
  rest.tail(all.size() - end) = all.tail(all.size() - end);
  return rest;
}

}  // namespace

Array ExpansionFit::smooth(const Array& z) const {
  return term_columns(z, terms) * coefficients.head(std::ssize(terms)).matrix();
}

Array ExpansionFit::oscillation(const Array& z) const {
  return wave_columns(z, *this) * coefficients.tail(2 * std::ssize(waves)).matrix();
}

std::optional<ExpansionFit> fit_expansion(const Array& z, const Array& values, const Expansion& expansion) {
  // fits[i][j] starts at 2^i times the lightest Z, and has j terms beyond the fewest.
  std::vector<std::vector<std::optional<ExpansionFit>>> fits;
  for (double lightest = lightest_z; first_from(z, lightest) < z.size(); lightest *= 2) {
    fits.emplace_back();
    for (Index terms = expansion.fewest_terms; terms <= std::ssize(expansion.terms); ++terms)
      fits.back().push_back(single_fit(z, values, expansion, terms, lightest));
  }
  std::optional<ExpansionFit> best;
  for (std::size_t i = 0; i + 2 < fits.size(); ++i) {
    for (std::size_t j = 0; j + 2 < fits[i].size(); ++j) {
      const std::array rivals{fits[i][j], fits[i][j + 1], fits[i][j + 2], fits[i + 1][j], fits[i + 2][j]};
      if (!std::ranges::all_of(rivals, [](const auto& rival) { return rival.has_value(); })) continue;
      ExpansionFit fit = rivals.front().value();
      const Index terms = std::ssize(fit.terms);
      fit.errors = Array::Zero(terms);
      for (const std::optional<ExpansionFit>& rival : rivals) {
        const Array distance = rival.value().coefficients.head(terms) - fit.coefficients.head(terms);
        fit.errors = fit.errors.max((distance.square() + rival.value().standard_errors.head(terms).square()).sqrt());
      }
      if (!best || fit.errors[0] < best->errors[0]) best = std::move(fit);
    }
  }
  return best;
}

std::optional<Period> find_period(const Array& all_z, const Array& all_values, const Expansion& expansion) {
  // One octave, since twice the period would fit as well.
  constexpr double lowest_frequency = 1 / 1.6, highest_frequency = 1 / 0.8;
  // The jackknife leaves out each of this many stretches of the series, so it sees a drift of the phase too.
  constexpr Index stretches = 5;
  constexpr Index fine_steps = 201;

  const Index count = all_z.size() - first_from(all_z, lightest_z);
  const Ansatz ansatz{.terms = {expansion.terms.begin(), expansion.terms.begin() + expansion.fewest_terms + 1},
                      .waves = {{1}, {2}},
                      .scatter_power = expansion.scatter_power};
  if (count < 2 * std::ssize(ansatz.terms) + 4 * std::ssize(ansatz.waves)) return std::nullopt;
  const Array z = all_z.tail(count);
  const Array values = all_values.tail(count);
  // A step of the first scan turns the second harmonic of the heaviest atom by a tenth of a cycle.
  const double step = 0.05 / std::cbrt(z.maxCoeff());
  const double rough = best_frequency(z, values, ansatz, lowest_frequency, highest_frequency,
                                      std::lround((highest_frequency - lowest_frequency) / step));
  const auto refined = [&](Index begin, Index end) {
    return 1 / best_frequency(without_rows(z, begin, end), without_rows(values, begin, end), ansatz, rough - 4 * step,
                              rough + 4 * step, fine_steps);
  };
  const double period = refined(0, 0);
  double variance = std::pow(8 * step / fine_steps, 2);
  for (Index i = 0; i < stretches; ++i)
    variance += std::pow(refined(i * count / stretches, (i + 1) * count / stretches) - period, 2);
  return Period{period, std::sqrt(variance)};
}

}  // namespace highz::fit
