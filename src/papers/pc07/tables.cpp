// Table I, and LL-TPSS against TPSS.
#include <cmath>

#include "highz/functionals/gradient_expansion.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/systems/jellium_surface.hpp"
#include "scores.hpp"

namespace highz::papers::pc07 {

double mean(const std::vector<Scores>& systems, const Measure& measure) {
  double sum = 0;
  for (const Scores& system : systems) sum += measure(system);
  return sum / static_cast<double>(systems.size());
}

Errors errors(const BenchmarkScores& benchmark, const functionals::Functional& bulk, const Measure& energy) {
  const Measure error = [&](const Scores& system) { return std::abs(energy(system) / system.exact - 1); };
  const Measure drop_error = [&](const Scores& surface) {
    const double rs = surface.rs;
    const auto drop = [&](const functionals::Functional& in_bulk, double sigma) {
      return systems::liquid_drop_energy(systems::bulk_energy(in_bulk, rs), sigma, rs, benchmark.drop_electrons);
    };
    return std::abs(drop(bulk, energy(surface)) / drop(functionals::ThomasFermi{}, surface.exact) - 1);
  };
  return {mean(benchmark.atoms, error), mean(benchmark.clusters, error), mean(benchmark.surfaces, drop_error)};
}

Errors errors(const BenchmarkScores& benchmark, const std::string& functional) {
  return errors(benchmark, functionals::parse(functional).functional,
                [&](const Scores& system) { return system.energy(functional); });
}

Errors errors(const Benchmark& benchmark, const std::string& functional) {
  return errors(stored_scores(benchmark), functional);
}

double mean_tau_error(const BenchmarkScores& benchmark, const std::string& functional) {
  const Measure error = [&](const Scores& system) { return system.tau_error(functional); };
  return (mean(benchmark.atoms, error) + mean(benchmark.clusters, error)) / 2;
}

std::vector<std::string> result_names(std::vector<std::string> texts) {
  for (std::string& text : texts) text = functionals::result_name(text);
  return texts;
}

Record error_rows(const BenchmarkScores& benchmark, const std::vector<std::string>& names) {
  Matrix rows(names.size(), 4);
  for (Index i = 0; i < rows.rows(); ++i) {
    const Errors found = errors(benchmark, names[i]);
    rows.row(i) << found.atoms, found.clusters, found.liquid_drop, found.combined();
  }
  Record table{.display = record::Display::table};
  table.axis("functional", result_names(names), "1", "kinetic functional")
      .add("atoms", rows.col(0), {"functional"}, "1", "mean absolute relative error for the atoms and ions")
      .add("clusters", rows.col(1), {"functional"}, "1", "mean absolute relative error for the clusters")
      .add("liquid_drop", rows.col(2), {"functional"}, "1", "mean absolute relative error for the liquid drops")
      .add("error", rows.col(3), {"functional"}, "1", "error of Eq. 19");
  return table;
}

std::vector<std::string> table_functionals() { return {"tf", "ge2", "ge4", "pc07"}; }

Record error_table(const Benchmark& benchmark) { return error_rows(stored_scores(benchmark), table_functionals()); }

Record laplacian_level_table(const Benchmark& benchmark) {
  std::vector<Scores> atoms = stored_scores(benchmark).atoms;
  std::erase_if(atoms, std::not_fn(has_correlation));
  Record table;
  table.set("compared", static_cast<std::int64_t>(atoms.size()));
  if (atoms.empty()) return table;
  for (const auto& [name, variant] :
       {std::pair{"ll-tpss", &Scores::ll_tpss}, {"ll-tpss-unscaled", &Scores::ll_tpss_unscaled}}) {
    const auto add = [&](const char* key, const std::function<double(const XcEnergy&)>& part) {
      const Measure error = [&](const Scores& atom) { return std::abs(part(atom.*variant) / part(atom.tpss) - 1); };
      table.group(name).set(key, mean(atoms, error), "1", "mean absolute relative error against TPSS");
    };
    add("exchange", &XcEnergy::exchange);
    add("correlation", &XcEnergy::correlation);
    add("total", &XcEnergy::total);
  }
  return table;
}

}  // namespace highz::papers::pc07
