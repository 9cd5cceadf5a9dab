// [correlation]: the expansion of the correlation energy for Z → ∞, measured on the ground states that have the RPA.
#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/observables/describe.hpp"
#include "highz/papers/sections.hpp"
#include "highz/study/atom_task.hpp"
#include "papers/correlation/law.hpp"

namespace highz::papers {
namespace correlation {
namespace {

using functionals::NamedFunctional;
using study::AtomResult;
using study::Record;
using study::Settings;

/// The RPA, RPA+ or a functional.
struct Source {
  std::string name;
  std::function<double(const AtomResult&)> energy;
  Analytic analytic;
};

/// Four common ones, and then the user's.
std::vector<NamedFunctional> correlation_functionals(const Settings& settings) {
  std::vector<NamedFunctional> all =
      fitted_functionals(functionals::Kind::correlation, {"lda=lda_c_pw", "pbe-c", "tpss-c", "scan-c"}, settings);
  for (const NamedFunctional& added : all) {
    if (added.name == "rpa" || added.name == "rpa_plus")
      throw InputError(fmt::format("{} is taken; choose another name before '='", text::quote(added.name)));
  }
  return all;
}

std::vector<Source> sources(const Settings& settings, const ThomasFermi& theory) {
  std::vector<Source> all{{"rpa", [](const AtomResult& atom) { return atom.rpa.value().correlation; }, {exact_a}},
                          {"rpa_plus", [](const AtomResult& atom) { return atom.rpa.value().plus; }, {exact_a}}};
  for (const NamedFunctional& named : correlation_functionals(settings)) {
    const auto energy = [functional = named.functional](const AtomResult& atom) {
      return functionals::integrate(functional, observables::stored_profile(*atom.record)).value;
    };
    all.push_back({named.name, energy, analytic_limits(named.functional, theory)});
  }
  return all;
}

Energies energies_of(const Atoms& atoms, const Source& source) {
  return {column(atoms, &AtomResult::z), column(atoms, source.energy)};
}

/// Those of the ground states' method. They are not fitted, since the heavy ones are excited states.
Atoms noble_atoms(Atoms atoms, const AtomResult& like) {
  std::erase_if(atoms,
                [&](const AtomResult& atom) { return !atom.noble || atom.options.aufbau || !atom.same_method(like); });
  std::ranges::sort(atoms, {}, &AtomResult::z);
  return atoms;
}

/// Nothing if the ground states are too few.
std::optional<Record> limits_along(const Atoms& ground, const Atoms& noble, const Settings& settings) {
  const ThomasFermi theory;
  Record found;
  found.set("method", study::method_name(ground.front().options))
      .set("atoms", std::ssize(ground))
      .set("max_z", ground.back().z)
      .set("published_B", published_b, "hartree", "estimate of B for the full correlation energy, arXiv 1602.08546");
  for (const Source& source : sources(settings, theory)) {
    const Energies energies = energies_of(ground, source);
    if (!energies.correlation.allFinite()) {
      found.warn(fmt::format("no A and B for {}: its integral has no value on some of the atoms", source.name));
      continue;
    }
    std::optional<Record> limits = limits_of(energies, source.analytic, theory);
    if (!limits) return std::nullopt;
    if (const Energies shown = energies_of(noble, source); !noble.empty())
      limits->group("noble")
          .axis("Z", shown.z, "1", "nuclear charge")
          .add("data", shown.beyond_logarithm(), {"Z"}, "hartree", "E_c/Z + A ln Z of the noble atoms");
    found.put("energies/" + record::safe_name(source.name), std::move(*limits));
  }
  return found;
}

std::vector<study::Task> plan_correlation(const Settings& settings) {
  const ZRange checked(settings);
  correlation_functionals(settings);
  return {};
}

void finish_correlation(const std::vector<Settings>& tables, study::Results& results) {
  const Settings settings = tables.empty() ? Settings() : tables.front();
  Atoms atoms = study::atom_results(results);
  std::erase_if(atoms, [](const AtomResult& atom) { return !atom.rpa; });
  for (const Atoms& ground : ground_series_in(atoms, ZRange(settings))) {
    if (const auto found = limits_along(ground, noble_atoms(atoms, ground.front()), settings)) {
      results.root.put("correlation", *found);
      return;
    }
  }
  if (!tables.empty())
    results.root.warn(
        "no fits of correlation: they need [[atoms]] with series = \"ground\" and rpa = true, up to Z = 500 or so");
}

Record correlation_headline(const Record& root) {
  const Record& found = root.at("correlation");
  LimitRows rows;
  rows.add("A, rpa", found.find_group("energies/rpa/A"));
  for (const Record& each : found.at("energies").groups) rows.add("B, " + each.name, each.find_group("B"));
  return rows.table()
      .set("title", fmt::format("E_c = -A Z ln Z + B Z on {} ground states up to Z = {}, in {}", found.integer("atoms"),
                                found.integer("max_z"), found.text("method")))
      .set("published B", published_b);
}

}  // namespace
}  // namespace correlation

study::Section correlation_section() {
  return {.name = "correlation",
          .help = "Add to the fits of correlation for Z -> infinity, which ground states with the RPA get",
          .options = with_z_range({{.name = "functional",
                                    .help = "a correlation functional to fit beside LDA, PBE, TPSS and SCAN",
                                    .plural = "functionals"}}),
          .plan = correlation::plan_correlation,
          .finish = correlation::finish_correlation,
          .headline = correlation::correlation_headline};
}

}  // namespace highz::papers
