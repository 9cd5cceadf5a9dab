// [ground]: the semiclassical expansion, measured on the closed-subshell ground states of a study. The fits see only
// the atoms; the analytic values are stored beside them afterwards.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "bohr_atoms.hpp"
#include "energy.hpp"
#include "exchange.hpp"
#include "functionals/notation.hpp"
#include "headline.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/papers/sections.hpp"
#include "highz/study/atom_task.hpp"
#include "madelung.hpp"
#include "occupations.hpp"

namespace highz::papers {
namespace ground {
namespace {

using functionals::NamedFunctional;
using study::AtomResult;
using study::Record;
using study::Settings;

/// With fewer shells the Bohr atoms give no estimate of the error. A hundred have Z = 676700.
constexpr int fewest_bohr_shells = 15, most_bohr_shells = 100;
/// A conjecture counts as rejected if it lies this many errors from the fit.
constexpr double rejecting_distance = 3;

/// The gradient expansion, whose B is the check of the fit, three common functionals, and then the user's.
std::vector<NamedFunctional> exchange_functionals(const Settings& settings) {
  std::vector<NamedFunctional> all = fitted_functionals(
      functionals::Kind::exchange, {"gea=exchange(1 + 10*p/81)", "b88", "pbe-x", "scan-x"}, settings);
  for (const NamedFunctional& added : all) {
    if (!needs_only_a_point(added) && !functionals::needs_spherical_density(added.text))
      throw InputError(fmt::format("{} needs the orbitals, so list it under [[atoms]]; it is fitted from there too",
                                   text::quote(added.name)));
    if (added.name == exact_exchange_name)
      throw InputError("'exact' is exact exchange; choose another name before '='");
  }
  return all;
}

/// The functionals of [ground], evaluated now, and then those that only [[atoms]] lists.
std::vector<ExchangeSeries> exchange_along(const Atoms& atoms, const std::vector<NamedFunctional>& functionals) {
  std::vector<StoredDensity> densities;
  for (const AtomResult& atom : atoms) densities.push_back({atom.z, atom.record});
  std::vector<ExchangeSeries> all = exchange_on(densities, functionals);
  for (ExchangeSeries& stored : stored_exchange(atoms)) {
    const auto namesake = std::ranges::find(all, stored.name, &ExchangeSeries::name);
    if (namesake != all.end()) {
      if (namesake->functional && namesake->functional->text == stored.functional->text) continue;
      stored.obstacle = "another functional has the same name";
    }
    all.push_back(stored);
  }
  return all;
}

void add_conjecture(Record& record, const Record& b) {
  const double distance = (b.number("value") - conjectured_b) / b.number("error");
  record.group("conjecture")
      .set("rejected", std::abs(distance) > rejecting_distance)
      .set("B", conjectured_b, "hartree", "1/(4 pi^2), as conjectured in arXiv 2204.01030")
      .set("distance", distance, "1", "the fitted B of exact exchange minus this, over the error of the fit");
}

/// Nothing if the atoms are too few.
std::optional<Record> limits_along(const Atoms& atoms, const std::vector<NamedFunctional>& functionals,
                                   const ThomasFermi& theory) {
  const std::optional<EnergyLimits> energy = energy_limits(atoms, theory);
  if (!energy) return std::nullopt;
  Record record;
  record.set("method", study::method_name(atoms.front().options))
      .set("atoms", std::ssize(atoms))
      .set("max_z", atoms.back().z);
  add_energy_limits(record, *energy, theory);
  for (const Limit& limit : cusp_limits(atoms, energy->period.value)) add_limit(record, limit);
  record.put("exchange", exchange_limits(exchange_along(atoms, functionals), neutral_atom_law(energy->period.value)));
  if (const Record* b = record.find_group(fmt::format("exchange/{}/B", exact_exchange_name)))
    add_conjecture(record, *b);
  return record;
}

/// The first series that can be fitted is the main result, and the others go into "other_methods".
Record ground_limits(const std::vector<Atoms>& all, const std::vector<NamedFunctional>& functionals) {
  const ThomasFermi theory;
  Record found;
  for (const Atoms& atoms : all) {
    const std::optional<Record> limits = limits_along(atoms, functionals, theory);
    if (!limits) continue;
    if (!found.has("method")) {
      found = *limits;
      found.put("occupations", occupations_record(occupations_of(atoms, theory)));
      continue;
    }
    std::string path = "other_methods/" + record::safe_name(limits->text("method"));
    // Two formulas may have been given the same name.
    if (found.has(path)) path += '-' + std::to_string(&atoms - all.data());
    found.put(path, *limits);
  }
  return found;
}

Record bohr_limits(const study::Results& results, int shells, const std::vector<NamedFunctional>& functionals) {
  std::vector<StoredDensity> densities;
  for (const BohrAtom& atom : bohr_atoms(shells))
    if (const Record* record = results.of(atom.task)) densities.push_back({atom.z, record});
  return exchange_limits(exchange_on(densities, functionals), bohr_atom_law());
}

std::vector<study::Task> plan_ground(const Settings& settings) {
  const ZRange checked(settings);
  exchange_functionals(settings);
  std::vector<study::Task> tasks;
  for (const BohrAtom& atom : bohr_atoms(settings.integer("bohr_shells"))) tasks.push_back(atom.task);
  if (settings.flag("madelung")) tasks.push_back(madelung_task());
  return tasks;
}

void finish_ground(const std::vector<Settings>& tables, study::Results& results) {
  const Settings settings = tables.empty() ? Settings() : tables.front();
  const std::vector<Atoms> all = ground_series_in(study::atom_results(results), ZRange(settings));
  if (all.empty() && tables.empty()) return;
  const std::vector<NamedFunctional> functionals = exchange_functionals(settings);
  Record found = ground_limits(all, functionals);
  const bool fitted = found.has("method");
  if (settings.has("bohr_shells"))
    found.put("bohr", bohr_limits(results, settings.integer("bohr_shells"), functionals));
  if (const Record* failures = settings.flag("madelung") ? results.of(madelung_task()) : nullptr)
    found.put("madelung", *failures);
  if (!fitted && !tables.empty() && (!all.empty() || found.groups.empty()))
    results.root.warn("no fits on ground states: they need [[atoms]] with series = \"ground\", up to Z = 1000 or so");
  if (!found.groups.empty()) results.root.put("ground", found);
}

}  // namespace
}  // namespace ground

study::Section ground_section() {
  using study::Type;
  return {.name = "ground",
          .help = "Add to the fits for Z -> infinity, which every series of ground states gets",
          .options =
              with_z_range({{.name = "functional",
                             .help = "an exchange functional to fit beside the gradient expansion, B88, PBE and SCAN",
                             .plural = "functionals"},
                            {.name = "bohr_shells",
                             .type = Type::integer,
                             .help = "fit the exchange of Bohr atoms too, with up to this many shells",
                             .min = ground::fewest_bohr_shells,
                             .max = ground::most_bohr_shells},
                            {.name = "madelung", .type = Type::flag, .help = "find where Madelung order first fails"}}),
          .plan = ground::plan_ground,
          .finish = ground::finish_ground,
          .headline = ground::ground_headline};
}

}  // namespace highz::papers
