#include "papers/limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "functionals/catalogue.hpp"
#include "functionals/notation.hpp"
#include "highz/core/text.hpp"

namespace highz::papers {

using study::AtomResult;

Array column(const Atoms& atoms, const std::function<double(const AtomResult&)>& quantity) {
  Array values(atoms.size());
  for (Index i = 0; i < values.size(); ++i) values[i] = quantity(atoms[i]);
  return values;
}

std::vector<Atoms> ground_series_in(const Atoms& atoms, const ZRange& range) {
  std::vector<Atoms> all;
  for (const AtomResult& atom : atoms) {
    if (!atom.ground || !range.contains(atom.z)) continue;
    if (study::exchange_of(atom.options) == study::Exchange::none) continue;
    const auto own = std::ranges::find_if(all, [&](const Atoms& series) { return series.front().same_method(atom); });
    Atoms& series = own == all.end() ? all.emplace_back() : *own;
    // Two tables may have solved the same atom, with different functionals.
    if (const auto twin = std::ranges::find(series, atom.z, &AtomResult::z); twin != series.end())
      twin->functionals.insert(atom.functionals.begin(), atom.functionals.end());
    else
      series.push_back(atom);
  }
  for (Atoms& series : all) std::ranges::sort(series, {}, &AtomResult::z);
  std::ranges::stable_sort(all, std::greater(), [](const Atoms& series) {
    return std::tuple(series.back().z, series.size(), study::exchange_of(series.back().options));
  });
  return all;
}

std::vector<functionals::NamedFunctional> fitted_functionals(functionals::Kind kind,
                                                             const std::vector<std::string>& standard,
                                                             const study::Settings& settings) {
  std::vector<std::string> texts;
  for (const std::vector<std::string>& list : {standard, settings.texts("functional")})
    for (const std::string& text : list) functionals::add_once(texts, functionals::parse(text).text);
  std::vector<functionals::NamedFunctional> all;
  for (const std::string& text : texts) {
    const functionals::NamedFunctional& added = all.emplace_back(functionals::parse(text));
    if (added.kind != kind)
      throw InputError(fmt::format("{} is a functional of the kind {}, but this fit is for {} alone, such as '{}'",
                                   text::quote(added.name), functionals::kind_name(added.kind),
                                   functionals::kind_name(kind), standard.back()));
  }
  return all;
}

// A subshell holds some Z^{1/3} electrons, whose exchange with each other is Z^{2/3} ln Z. That is the size of the
// shell oscillation, and of its mean over atoms that are chosen for their closed subshells.
fit::Expansion per_electron_expansion(std::vector<fit::Term> leading, double period) {
  leading.push_back({-1.0 / 3});
  fit::Expansion expansion{
      .leading = std::move(leading), .higher = {{-1.0 / 3, true}}, .scatter_power = -1.0 / 3, .period = period};
  for (int thirds = 2; thirds <= 4; ++thirds)
    for (const bool logarithm : {false, true}) expansion.higher.push_back({-thirds / 3.0, logarithm});
  return expansion;
}

void add_limit(study::Record& record, const Limit& limit) {
  const fit::ExpansionFit& fit = limit.fit;
  const double first_z = limit.z[fit.first];
  const double last_z = limit.z.maxCoeff();
  for (Index i = 0; i < std::ssize(limit.coefficients); ++i) {
    const auto& [name, meaning, analytic] = limit.coefficients[i];
    study::Record& entry = record.group(name);
    entry.set("min_z", std::lround(first_z))
        .set("max_z", std::lround(last_z))
        .set("value", fit.coefficients[i], limit.units, meaning)
        .set("error", fit.errors[i], limit.units, "error of the fit, with that due to the higher terms")
        .set("standard_error", fit.standard_errors[i], limit.units, "the part that is due to the scatter of the atoms");
    if (analytic) entry.set("analytic", *analytic, limit.units, "analytic value, which the fit is not given");
  }
  // The curve is for drawing. Its points lie evenly in Z^{−1/3}, up to a million times the last Z.
  const Array curve_z = Array::LinSpaced(100, 1 / std::cbrt(first_z), 0.01 / std::cbrt(last_z)).pow(-3);
  record.group(limit.coefficients.front().name)
      .axis("Z", limit.z, "1", "nuclear charge")
      .add("data", limit.data, {"Z"}, limit.units, limit.quantity)
      .add("oscillation", fit.oscillation(limit.z), {"Z"}, limit.units, "its fitted shell oscillation, from min_z on")
      .axis("curve_Z", curve_z, "1", "nuclear charge")
      .add("curve", fit.smooth(curve_z), {"curve_Z"}, limit.units, "the smooth part of the fit of " + limit.quantity);
}

void LimitRows::add(const std::string& name, const study::Record* limit) {
  constexpr double smallest_error = 1e-12;
  if (limit == nullptr) return;
  const double error = std::max(limit->number("error"), smallest_error);
  const int decimals = std::max(0, 1 - static_cast<int>(std::floor(std::log10(error))));
  const auto shown = [&](const char* key) {
    return limit->has(key) ? fmt::format("{: .{}f}", limit->number(key), decimals) : " -";
  };
  names_.push_back(name);
  values_.push_back(shown("value"));
  errors_.push_back(fmt::format("{:.1e}", limit->number("error")));
  analytic_.push_back(shown("analytic"));
}

study::Record LimitRows::table() const {
  study::Record table{.display = record::Display::table};
  if (names_.empty()) return table;
  return table.axis("quantity", names_, "1", "quantity")
      .add(" fit", values_, {"quantity"}, "1", "limit of the fit")
      .add("error", errors_, {"quantity"}, "1", "error of the fit")
      .add(" analytic", analytic_, {"quantity"}, "1", "analytic value");
}

}  // namespace highz::papers
