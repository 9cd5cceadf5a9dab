// The limits Z → ∞ of every noble series in a study. The fits see only the atoms; the analytic limits are stored beside
// them afterwards.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "highz/atom/atom.hpp"
#include "highz/core/linear_algebra.hpp"
#include "highz/fit/series.hpp"
#include "highz/papers/sections.hpp"
#include "highz/study/atom_task.hpp"
#include "papers/cusp_quantities.hpp"
#include "papers/thomas_fermi.hpp"
#include "papers/z_range.hpp"
#include "study/atom_result.hpp"

namespace highz::papers {

using namespace study;

namespace {

using fit::fit_series;
using fit::min_series_length;
using fit::powers_of_z;
using fit::SeriesFit;

/// The noble atoms of one method and filling, by Z.
struct Series {
  std::map<int, AtomResult> atoms;

  const AtomResult& first() const { return atoms.begin()->second; }
  const scf::Options& options() const { return first().options; }
  /// Such as "lda-x_aufbau".
  std::string name() const { return method_name(options()) + (options().aufbau ? "_aufbau" : ""); }

  Array column(const std::function<double(const AtomResult&)>& quantity) const {
    Array values(atoms.size());
    Index i = 0;
    for (const auto& [z, atom] : atoms) values[i++] = quantity(atom);
    return values;
  }
  Array z() const { return column(&AtomResult::z); }
  Array exchange() const {
    return column([](const AtomResult& atom) { return atom.energy.exchange; });
  }
};

/// Those that are long enough, the longest first; of equals, that of the paper, with the OEP in Madelung order.
std::vector<Series> series_in(const std::vector<AtomResult>& atoms, const ZRange& range) {
  std::vector<Series> list;
  for (const AtomResult& atom : atoms) {
    if (!atom.noble || !range.contains(atom.z)) continue;
    const auto own = std::ranges::find_if(list, [&](const Series& series) {
      return series.first().same_method(atom) && series.options().aufbau == atom.options.aufbau;
    });
    (own == list.end() ? list.emplace_back() : *own).atoms.emplace(atom.z, atom);
  }
  std::erase_if(list, [](const Series& series) { return std::ssize(series.atoms) < min_series_length; });
  std::ranges::sort(list, {}, [](const Series& series) {
    const bool of_paper = series.options().method == scf::Method::oep && !series.options().aufbau;
    return std::tuple(-std::ssize(series.atoms), !of_paper, series.name());
  });
  return list;
}

struct Coefficient {
  std::string name, meaning, units;
  std::optional<double> analytic;
};

/// Fits `data`, and stores the leading coefficients by their names. The first also gets the data and the curve.
void add_fit(Record& record, const Series& series, const Array& data, const std::string& data_meaning,
             Matrix (*terms)(const Array&), const std::vector<Coefficient>& coefficients) {
  const Array z = series.z();
  const SeriesFit fit = fit_series(terms(z), data);
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    const auto& [name, meaning, units, analytic] = coefficients[i];
    Record& entry = record.group(name);
    entry.set("value", fit.coefficients[i], units, meaning).set("error", fit.errors[i], units, "error of the fit");
    if (analytic) entry.set("analytic", *analytic, units, "analytic value, which the fit is not given");
    entry.set("series", series.name()).set("min_z", std::lround(z[fit.first])).set("max_z", std::lround(z.maxCoeff()));
  }
  // The curve is for drawing. Its points lie evenly in Z^{−1/3}, up to a million times the last Z.
  const Array curve_z = Array::LinSpaced(100, 1 / std::cbrt(z[fit.first]), 0.01 / std::cbrt(z.maxCoeff())).pow(-3);
  const Array curve = terms(curve_z).leftCols(fit.coefficients.size()) * fit.coefficients.matrix();
  const Coefficient& first = coefficients.front();
  record.group(first.name)
      .axis("Z", z, "1", "nuclear charge")
      .add("data", data, {"Z"}, first.units, data_meaning)
      .axis("curve_Z", curve_z, "1", "nuclear charge")
      .add("curve", curve, {"curve_Z"}, first.units, "the fit of " + data_meaning);
}

void add_cusp_limits(Record& record, const Series& series) {
  // The limit is a sum over all shells whose remainder falls as 1/n². An atom has n ~ Z^{1/3} shells, so the leading
  // correction is of order Z^{−2/3}, and there is no term in Z^{−1/3}.
  const auto terms = [](const Array& z) { return powers_of_z(z, {0, 2, 3, 4, 5}); };
  for (const CuspQuantity& quantity : cusp_quantities()) {
    const Array values = series.column([&](const AtomResult& atom) { return atom.cusp.value().*quantity.member; });
    add_fit(record, series, values, quantity.name + " at the nucleus", terms,
            {{quantity.name, quantity.name + " at the nucleus for Z -> infinity", "1", quantity.limit}});
  }
}

/// E = c₀ Z^{7/3} + c₁ Z² + c₂ Z^{5/3} + ….
void add_energy_limits(Record& record, const Series& series) {
  const ThomasFermi theory;
  const Eigen::Array3d exact(theory.energy(), scott_coefficient, theory.dirac_schwinger());

  const Array z = series.z();
  const Array total = series.column([](const AtomResult& atom) { return atom.energy.total(); });
  const Array scaled = total / z.pow(7.0 / 3);
  add_fit(record, series, scaled, "E/Z^(7/3)", [](const Array& z) { return powers_of_z(z, {0, 1, 2, 3, 4}); },
          {{"thomas_fermi", "coefficient of Z^(7/3) in the total energy", "hartree", exact[0]},
           {"scott", "coefficient of Z^2 in the total energy", "hartree", exact[1]},
           {"dirac_schwinger", "coefficient of Z^(5/3) in the total energy", "hartree", exact[2]}});
  if (!series.options().aufbau)
    record.group("thomas_fermi").note("analytic is for ground states; Madelung order stays above them");
  Record& table = record.group("thomas_fermi/comparison");
  table.display = Display::table;
  table.axis("Z", std::vector<int>(z.begin(), z.end()), "1", "nuclear charge")
      .add("total", total, {"Z"}, "hartree", "total energy");
  Array sum = Array::Zero(z.size());
  int order = 0;
  for (const char* name : {"thomas_fermi", "with_scott", "with_dirac_schwinger"}) {
    sum += exact[order] * z.pow(-order / 3.0);
    table.add(name, sum / scaled - 1, {"Z"}, "1", "relative error of the analytic expansion up to this term");
    ++order;
  }
}

/// ln Z and 1, for (E_x^LDA − E_x)/Z = B ln Z + C, and Z^{−1/3} as the next term.
Matrix exchange_terms(const Array& z) {
  Matrix terms = powers_of_z(z, {0, 0, 1});
  terms.col(0) = z.log();
  return terms;
}

/// Madelung order does not fill a Fermi sphere at each radius, so LDA misses a small part of the leading Z^{5/3} too.
/// That part and the term in Z^{2/3} make the B of the two-term law drift.
Matrix extended_exchange_terms(const Array& z) {
  Matrix terms = powers_of_z(z, {0, 0, -2, 1, 2});
  terms.col(0) = z.log();
  return terms;
}

/// B and C on ranges of six atoms or more: sliding ones, then those from each atom to the last.
void add_exchange_ranges(Record& table, const Array& z, const Array& data) {
  constexpr Index shortest = 6;
  std::vector<std::pair<Index, Index>> ranges;
  // Periods come in pairs of equal length after helium's, and steps of two keep the pairs together.
  const Index start = z[0] == 2 ? 1 : 0;
  for (Index first = start; first + shortest < z.size(); first += 2) ranges.emplace_back(first, shortest);
  ranges.emplace_back(z.size() - shortest, shortest);
  for (Index first = start; first + shortest < z.size(); first += 2) ranges.emplace_back(first, z.size() - first);
  std::vector<int> low;
  std::vector<int> high;
  Matrix fits(ranges.size(), 2);
  for (const auto& [first, count] : ranges) {
    fits.row(std::ssize(low)) =
        least_squares(exchange_terms(z.segment(first, count)).leftCols(2), data.segment(first, count).matrix())
            .transpose();
    low.push_back(static_cast<int>(z[first]));
    high.push_back(static_cast<int>(z[first + count - 1]));
  }
  table.display = Display::table;
  table.index_axis("range", ranges.size(), "index of the fitted range")
      .add("min_z", low, {"range"}, "1", "lightest atom of the fit")
      .add("max_z", high, {"range"}, "1", "heaviest atom of the fit")
      .add("B", fits.col(0), {"range"}, "hartree", "B on this range")
      .add("C", fits.col(1), {"range"}, "hartree", "C on this range");
}

/// E_x − E_x^LDA = −B Z ln Z − C Z.
void add_exchange_limits(Record& record, const Series& series, const Array& lda, const std::string& suffix,
                         const std::string& which) {
  const Array z = series.z();
  const Array data = (lda - series.exchange()) / z;
  const std::string law = " in E_x - E_x^LDA = -B Z ln Z - C Z, with " + which;
  add_fit(record, series, data, "(E_x^LDA - E_x)/Z", exchange_terms,
          {{"B" + suffix, "B" + law, "hartree"}, {"C" + suffix, "C" + law, "hartree"}});
  add_exchange_ranges(record.group("B" + suffix + "/ranges"), z, data);
  const std::string extended = " in E_x - E_x^LDA = -B Z ln Z - C Z - D Z^(5/3) - G Z^(2/3), with " + which;
  std::vector<Coefficient> coefficients;
  for (const std::string name : {"B", "C", "D", "G"})
    coefficients.push_back({fmt::format("{}{}_extended", name, suffix), name + extended, "hartree"});
  add_fit(record, series, data, "(E_x^LDA - E_x)/Z", extended_exchange_terms, coefficients);
}

Record limits_of(const Series& series, const std::vector<Series>& all) {
  Record record;
  add_cusp_limits(record, series);
  const Exchange exchange = exchange_of(series.options());
  // The Thomas–Fermi expansion is that of interacting electrons.
  if (exchange != Exchange::none) add_energy_limits(record, series);
  if (exchange != Exchange::exact) return record;
  add_exchange_limits(record, series, series.column(&AtomResult::lda_exchange), "", "LDA on the same density");
  for (Series lda : all) {
    if (lda.options().method != scf::Method::lda_x || lda.options().aufbau != series.options().aufbau) continue;
    Series common = series;
    std::erase_if(common.atoms, [&](const auto& atom) { return !lda.atoms.contains(atom.first); });
    std::erase_if(lda.atoms, [&](const auto& atom) { return !common.atoms.contains(atom.first); });
    if (std::ssize(common.atoms) >= min_series_length)
      add_exchange_limits(record, common, lda.exchange(), "_scf", "self-consistent lda-x");
  }
  return record;
}

void finish(const std::vector<Settings>& tables, Results& results) {
  const Settings settings = tables.empty() ? Settings() : tables.front();
  std::vector<Series> all = series_in(atom_results(results), ZRange(settings));
  // The light noble atoms are ground states too, but a study of those has better fits than theirs.
  if (tables.empty())
    std::erase_if(all, [](const Series& series) {
      return std::ranges::all_of(series.atoms, [](const auto& atom) { return atom.second.ground; });
    });
  if (all.empty() && !tables.empty())
    results.root.warn("no extrapolation: it needs " + std::to_string(min_series_length) + " noble atoms of one method");
  for (const Series& series : all) {
    std::string path = &series == &all.front() ? "extrapolation" : "other_extrapolations/" + safe_name(series.name());
    // Two formulas may have been given the same name.
    if (results.root.find_group(path) != nullptr) path += '-' + std::to_string(&series - all.data());
    results.root.put(path, limits_of(series, all));
  }
}

Record headline(const Record& root) {
  const Record& limits = root.at("extrapolation");
  std::vector<std::string> names, errors;
  std::vector<double> values, analytic;
  for (const std::string name : {"F_s", "F_s_w", "F_x", "thomas_fermi", "scott", "dirac_schwinger", "B"}) {
    const Record* limit = limits.find_group(name);
    if (limit == nullptr) continue;
    names.push_back(name);
    values.push_back(limit->number("value"));
    errors.push_back(fmt::format("{:.0e}", limit->number("error")));
    analytic.push_back(limit->has("analytic") ? limit->number("analytic") : NAN);
  }
  Record table{.display = Display::table};
  return table.set("title", fmt::format("limits for Z -> infinity of the {} series", limits.text("F_s/series")))
      .axis("quantity", names, "1", "quantity")
      .add("fit", values, {"quantity"}, "1", "limit of the fit")
      .add("error", errors, {"quantity"}, "1", "error of the fit")
      .add("analytic", analytic, {"quantity"}, "1", "analytic value");
}

}  // namespace

Section extrapolation_section() {
  return {.name = "extrapolation",
          .help = "Limit the atoms that enter the fits for Z -> infinity, which every noble series gets",
          .options = with_z_range(),
          .plan = plan_z_range,
          .finish = finish,
          .headline = headline};
}

}  // namespace highz::papers
