// The tables of the PC07 study, from the records of its systems.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "highz/core/minimize.hpp"
#include "highz/functionals/gradient_expansion.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/papers/pc07.hpp"
#include "highz/systems/jellium_surface.hpp"

namespace highz::papers::pc07 {
namespace {

using functionals::Pc07;
using record::Display;
using record::safe_name;
using Records = std::vector<const Record*>;
using Measure = std::function<double(const Record&)>;

constexpr double infinity = std::numeric_limits<double>::infinity();

double mean(const Records& systems, const Measure& measure) {
  double sum = 0;
  for (const Record* system : systems) sum += measure(*system);
  return sum / static_cast<double>(systems.size());
}

/// The number that a system has for a functional in one of its groups; infinity where the functional diverges.
Measure stored(const std::string& group, const std::string& name) {
  return [path = group + '/' + safe_name(name)](const Record& system) {
    return system.has_number(path) ? system.number(path) : infinity;
  };
}

Errors errors(const Benchmark& benchmark, const functionals::Functional& functional, const Measure& energy) {
  const Measure error = [&](const Record& system) {
    return std::abs(energy(system) / system.number("energy/kinetic") - 1);
  };
  const Measure drop_error = [&](const Record& surface) {
    const double rs = surface.number("rs");
    const auto drop = [&](const functionals::Functional& bulk, double sigma) {
      return systems::liquid_drop_energy(systems::bulk_energy(bulk, rs), sigma, rs, benchmark.drop_electrons);
    };
    return std::abs(
        drop(functional, energy(surface)) / drop(functionals::ThomasFermi{}, surface.number("energy/kinetic")) - 1);
  };
  return {mean(benchmark.atoms, error), mean(benchmark.clusters, error), mean(benchmark.surfaces, drop_error)};
}

/// For any a and b: the stored energy, and what the change of the switch adds to it.
Errors errors(const Benchmark& benchmark, const Pc07& model) {
  const Array z = benchmark.atoms.front()->array("switch/z");
  const Array change = z.unaryExpr([&](double x) { return x * (model.interpolation(x) - Pc07{}.interpolation(x)); });
  return errors(benchmark, model, [&](const Record& system) {
    return system.number("functionals/pc07") + (change * system.array("switch/weight")).sum();
  });
}

/// The best a for one b. The error has kinks and more than one minimum, so a scan comes first.
Pc07 best_width(const Benchmark& benchmark, double b) {
  const auto error = [&](const Array& a) {
    return a[0] > 0 && a[0] <= 1 ? errors(benchmark, Pc07{a[0], b}).combined() : infinity;
  };
  const Array scan = Array::LinSpaced(25, 0.02, 0.98);
  Index best = 0;
  Array(scan.unaryExpr([&](double a) { return error(Array::Constant(1, a)); })).minCoeff(&best);
  return {minimize(error, scan.segment(best, 1), 0.01, 1e-6).point[0], b};
}

Record fit_record(const Benchmark& benchmark, const Pc07& model) {
  const Errors found = errors(benchmark, model);
  Record record;
  record.set("a", model.a, "1", "width of the switch")
      .set("b", model.b, "1", "exponent of the switch")
      .set("atoms", found.atoms, "1", "mean absolute relative error for the atoms and ions")
      .set("clusters", found.clusters, "1", "mean absolute relative error for the clusters")
      .set("liquid_drop", found.liquid_drop, "1", "mean absolute relative error for the liquid drops")
      .set("error", found.combined(), "1", "error of Eq. 19");
  return record;
}

/// Rows for the names, in their order.
Record error_rows(const Benchmark& benchmark, const std::vector<std::string>& names) {
  Matrix rows(names.size(), 4);
  for (Index i = 0; i < rows.rows(); ++i) {
    const Errors found = pc07::errors(benchmark, names[i]);
    rows.row(i) << found.atoms, found.clusters, found.liquid_drop, found.combined();
  }
  Record table{.display = Display::table};
  table.axis("functional", names, "1", "kinetic functional")
      .add("atoms", rows.col(0), {"functional"}, "1", "mean absolute relative error for the atoms and ions")
      .add("clusters", rows.col(1), {"functional"}, "1", "mean absolute relative error for the clusters")
      .add("liquid_drop", rows.col(2), {"functional"}, "1", "mean absolute relative error for the liquid drops")
      .add("error", rows.col(3), {"functional"}, "1", "error of Eq. 19");
  return table;
}

/// The functionals with a finite error, by its size. The attribute "divergent" names the others.
Record ranked(const std::vector<std::string>& names, const std::function<double(const std::string&)>& error,
              const std::string& meaning) {
  std::vector<std::pair<std::string, double>> rows;
  std::vector<std::string> divergent;
  for (const std::string& name : names) {
    if (const double value = error(name); std::isfinite(value))
      rows.emplace_back(name, value);
    else
      divergent.push_back(name);
  }
  // In single precision, so that round-off does not decide between two names of one functional.
  std::stable_sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) {
    return static_cast<float>(std::abs(a.second)) < static_cast<float>(std::abs(b.second));
  });
  std::vector<std::string> order;
  std::vector<double> values;
  for (const auto& [name, value] : rows) {
    order.push_back(name);
    values.push_back(value);
  }
  Record table{.display = Display::table};
  table.axis("functional", order, "1", "kinetic functional").add("error", values, {"functional"}, "1", meaning);
  return table.set("divergent", fmt::format("{}", fmt::join(divergent, " ")));
}

}  // namespace

Errors errors(const Benchmark& benchmark, const std::string& functional) {
  return errors(benchmark, functionals::parse(functional).functional, stored("functionals", functional));
}

std::vector<std::string> table_functionals() { return {"tf", "ge2", "ge4", "pc07"}; }

Record error_table(const Benchmark& benchmark) { return error_rows(benchmark, table_functionals()); }

Record fit(const Benchmark& benchmark) {
  constexpr double smallest_b = 0.1;
  constexpr double largest_b = 100;
  const Array exponents = Array::LinSpaced(13, std::log(smallest_b), std::log(largest_b)).exp();
  Array widths(exponents.size());
  Array valley(exponents.size());
  for (Index i = 0; i < exponents.size(); ++i) {
    widths[i] = best_width(benchmark, exponents[i]).a;
    valley[i] = errors(benchmark, Pc07{widths[i], exponents[i]}).combined();
  }
  Index best = 0;
  valley.minCoeff(&best);
  const auto model_at = [&](const Array& x) {
    return Pc07{std::clamp(x[0], 1e-3, 1.0), std::clamp(std::exp(x[1]), smallest_b, largest_b)};
  };
  const auto error = [&](const Array& x) { return errors(benchmark, model_at(x)).combined(); };
  const Pc07 free =
      model_at(minimize(error, Eigen::Array2d(widths[best], std::log(exponents[best])), 0.02, 1e-5).point);

  Record record;
  record.put("printed", fit_record(benchmark, Pc07{}));
  record.put("fixed_b", fit_record(benchmark, best_width(benchmark, Pc07{}.b)));
  record.put("free", fit_record(benchmark, free));
  record.group("free").set("at_limit", free.a == 1 || free.b < 1.001 * smallest_b || free.b > 0.999 * largest_b);
  record.group("valley")
      .axis("b", exponents, "1", "exponent of the switch")
      .add("a", widths, {"b"}, "1", "best width of the switch")
      .add("error", valley, {"b"}, "1", "error of Eq. 19")
      .display = Display::table;
  return record;
}

Record laplacian_level_table(const Benchmark& benchmark) {
  // With one electron TPSS has no correlation, so there is no relative error.
  Records compared = benchmark.atoms;
  std::erase_if(compared, [](const Record* atom) { return atom->number("electrons") <= 1; });
  Record record;
  record.set("compared", static_cast<std::int64_t>(compared.size()));
  for (const std::string variant : {"ll-tpss", "ll-tpss-unscaled"})
    for (const std::string part : {"exchange", "correlation", "total"}) {
      const Measure error = [&](const Record& atom) {
        return std::abs(atom.number(fmt::format("xc/{}/{}", variant, part)) / atom.number("xc/tpss/" + part) - 1);
      };
      if (!compared.empty())
        record.group(variant).set(part, mean(compared, error), "1", "mean absolute relative error against TPSS");
    }
  return record;
}

Record ranking(const Benchmark& benchmark, const Record* heavy, const std::vector<std::string>& names) {
  const auto combined = [&](const std::string& name) { return errors(benchmark, name).combined(); };
  const auto pointwise = [&](const std::string& name) {
    return (mean(benchmark.atoms, stored("tau_error", name)) + mean(benchmark.clusters, stored("tau_error", name))) / 2;
  };
  Record record;
  const Record order = ranked(names, combined, "error of Eq. 19");
  record.put("energy", error_rows(benchmark, order.strings("functional")).set("divergent", order.text("divergent")));
  record.put("tau",
             ranked(names, pointwise, "integral of |tau_F - tau| over T: mean of the atoms' and clusters' means"));
  if (heavy == nullptr) return record;
  const auto heavy_error = [&](const std::string& name) {
    return stored("functionals", name)(*heavy) / heavy->number("energy/kinetic") - 1;
  };
  record.put("heavy", ranked(names, heavy_error, "relative error of the kinetic energy").set("Z", heavy->integer("Z")));
  return record;
}

}  // namespace highz::papers::pc07
