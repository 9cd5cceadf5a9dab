// The ionization energy and the mean radius of each column of the Madelung table for Z → ∞, the subject of Constantin,
// Snyder, Perdew and Burke, J. Chem. Phys. 133, 241103 (2010).
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "highz/papers/sections.hpp"
#include "highz/study/atom_task.hpp"
#include "papers/ionization/column_fit.hpp"
#include "papers/z_range.hpp"
#include "study/atom_result.hpp"
#include "study/series.hpp"

namespace highz::papers {

using namespace study;

namespace {

/// CODATA 2018.
constexpr double electronvolts_per_hartree = 27.211386245988;
/// Lighter atoms have no d shell below the valence shell, and are too unlike the heavy ones to be fitted with them.
constexpr int lightest_fitted = 30;

/// Atoms by Z.
using Atoms = std::map<int, const AtomResult*>;

/// The ionized Madelung atoms of one method and treatment of spin.
struct Series {
  const AtomResult* example;
  Atoms atoms;

  bool takes(const AtomResult& atom) const {
    return example->same_method(atom) && example->options.term == atom.options.term &&
           example->ionization->polarized == atom.ionization->polarized;
  }
  std::string name() const {
    const bool average = example->options.term == atom::Term::average;
    return method_name(example->options) + (average ? "_average" : example->ionization->polarized ? "" : "_restricted");
  }
};

std::vector<Series> series_in(const std::vector<AtomResult>& atoms, const ZRange& range) {
  std::vector<Series> list;
  for (const AtomResult& atom : atoms) {
    if (!atom.ionization || !range.contains(atom.z) || atom.options.aufbau) continue;
    // Without interaction the ionization energy has no limit.
    if (atom.shells != atom::madelung(atom.z) || exchange_of(atom.options) == Exchange::none) continue;
    const auto own = std::ranges::find_if(list, [&](const Series& series) { return series.takes(atom); });
    (own == list.end() ? list.emplace_back(&atom) : *own).atoms.emplace(atom.z, &atom);
  }
  return list;
}

struct Measured {
  Array z, energy, mean_radius;

  explicit Measured(const Atoms& atoms) : z(atoms.size()), energy(atoms.size()), mean_radius(atoms.size()) {
    Index i = 0;
    for (const auto& [number, atom] : atoms) {
      z[i] = number;
      energy[i] = atom->ionization->energy;
      mean_radius[i++] = atom->ionization->mean_radius;
    }
  }
};

/// Like the radius, 1/I is much closer to a polynomial than I is.
std::optional<Record> limits_of(const Measured& fitted) {
  const auto inverse = fit_column(fitted.z, fitted.energy.inverse());
  const auto radius = fit_column(fitted.z, fitted.mean_radius);
  if (!inverse || !radius || !(inverse->error < inverse->limit())) return std::nullopt;
  const double last = fitted.z.maxCoeff();
  const double energy = 1 / inverse->limit();
  // The curves are for drawing. Their points lie evenly in the variable of the fit, and end next to its zero.
  const Array curve_z =
      Array::LinSpaced(60, std::pow(fitted.z[inverse->first], -madelung_exponent), 1e-3).pow(-1 / madelung_exponent);
  Record record;
  record.set("min_z", std::lround(fitted.z[inverse->first])).set("max_z", std::lround(last));
  record.axis("curve_Z", curve_z, "1", "nuclear charge");
  const auto add = [&](const char* name, const char* units, const std::string& meaning, double value, double error,
                       const Array& values, const Array& curve) {
    record.group(name)
        .set("value", value, units, meaning + " for Z -> infinity")
        .set("error", error, units, "error of the fit")
        .set("in_thirds", fit_column(fitted.z, values, 1.0 / 3).value().limit(), units,
             "for comparison, the limit of a polynomial in Z^(-1/3), which drifts with its range");
    record.add(fmt::format("curve_{}", name), curve, {"curve_Z"}, units, "the fit of the " + meaning);
  };
  add("energy", "hartree", "ionization energy", energy, 1 / (inverse->limit() - inverse->error) - energy, fitted.energy,
      inverse->at(curve_z).inverse());
  add("mean_radius", "bohr", "mean radius", radius->limit(), radius->error, fitted.mean_radius, radius->at(curve_z));
  return record;
}

/// Rows come in pairs of equal length, so the even and the odd ones each form a smooth sequence. Of those that are
/// long enough, the one that reaches further is fitted.
std::optional<Record> column_record(const Series& series, const MadelungColumn& column) {
  Atoms all;
  std::array<Atoms, 2> by_parity;
  std::size_t row = 0;
  std::size_t last_parity = 0;
  for (const int z : column.members(series.atoms.rbegin()->first)) {
    const std::size_t parity = ++row % 2;
    if (!series.atoms.contains(z)) continue;
    all[z] = series.atoms.at(z);
    if (z >= lightest_fitted) by_parity.at(last_parity = parity)[z] = all[z];
  }
  std::optional<Record> record = limits_of(Measured(by_parity.at(last_parity)));
  if (!record) record = limits_of(Measured(by_parity.at(1 - last_parity)));
  if (!record) return record;
  const Measured data(all);
  record->axis("Z", std::vector<int>(data.z.begin(), data.z.end()), "1", "nuclear charge")
      .add("data_energy", data.energy, {"Z"}, "hartree", "ionization energy")
      .add("data_mean_radius", data.mean_radius, {"Z"}, "bohr", "mean radius of the density that the ion has lost");
  return record;
}

void finish(const std::vector<Settings>& tables, Results& results) {
  const Settings settings = tables.empty() ? Settings() : tables.front();
  const std::vector<AtomResult> atoms = atom_results(results);
  Record limits;
  for (const Series& series : series_in(atoms, ZRange(settings))) {
    std::string name = safe_name(series.name());
    // Two formulas may have been given the same name.
    if (limits.has(name)) name += '-' + std::to_string(limits.groups.size());
    for (const MadelungColumn& column : main_columns())
      if (auto record = column_record(series, column)) limits.group(name).put(column.name(), std::move(*record));
  }
  if (!limits.groups.empty()) {
    limits.set("exponent", madelung_exponent, "1", "the fits are polynomials in Z^(-exponent)");
    results.root.put("ionization", std::move(limits));
  } else if (!tables.empty()) {
    results.root.warn(
        "no limits of ionization: they need a column such as p6 with ionization = true, to Z = 1200 or more");
  }
}

/// "1.083 ± 0.002", with the error rounded up to one digit.
std::string with_error(const Record& limit, double unit) {
  const double error = std::max(unit * limit.number("error"), 1e-9);
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(error))));
  const double scale = std::pow(10, decimals);
  return fmt::format("{0:.{2}f} +- {1:.{2}f}", unit * limit.number("value"), std::ceil(error * scale) / scale,
                     decimals);
}

Record headline(const Record& root) {
  const Record& limits = root.at("ionization");
  std::vector<std::string> columns;
  for (const MadelungColumn& column : main_columns())
    if (std::ranges::any_of(limits.groups, [&](const Record& series) { return series.has(column.name()); }))
      columns.push_back(column.name());
  Record table{.display = Display::table};
  table.set("title", "limits for Z -> infinity of the ionization energy I (eV) and the mean radius r (bohr)");
  table.axis("column", columns, "1", "column of the Madelung table");
  const auto add = [&](const char* symbol, const char* quantity, double unit) {
    for (const Record& series : limits.groups) {
      std::vector<std::string> cells;
      cells.reserve(columns.size());
      for (const std::string& column : columns)
        cells.push_back(series.has(column) ? with_error(series.at(column).at(quantity), unit) : "-");
      table.add(fmt::format("{} {}", symbol, series.name), cells, {"column"}, "1", quantity);
    }
  };
  add("I", "energy", electronvolts_per_hartree);
  add("r", "mean_radius", 1);
  return table;
}

}  // namespace

Section ionization_section() {
  return {.name = "ionization",
          .help = "Limit the atoms that enter the fits for Z -> infinity, which every column with ionization gets",
          .options = with_z_range(),
          .plan = plan_z_range,
          .finish = finish,
          .headline = headline};
}

}  // namespace highz::papers
