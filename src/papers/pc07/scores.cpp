// What the benchmark measures on one system, and how it is read back.
#include "scores.hpp"

#include <cmath>
#include <limits>

#include "highz/functionals/enhancement.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/functionals/weizsaecker.hpp"
#include "observables/description.hpp"

namespace highz::papers::pc07 {
namespace {

using functionals::Pc07;
using record::safe_name;
using record::Value;

/// Of the switch's argument between 0 and 1. With these the fit follows Eq. 19 within 10⁻⁶.
constexpr int switch_bins = 2000;
/// Each panel of a profile is cut into this many, so that its points fill the bins evenly.
constexpr int switch_subdivisions = 8;

void add_xc_energy(Record& record, const density::Profile& profile, const std::string& label, const std::string& name,
                   const std::string& parameters = "") {
  const auto energy = [&](const std::string& part) {
    return functionals::energy(functionals::parse(name + part + parameters).functional, profile);
  };
  const XcEnergy xc{energy("-x"), energy("-c")};
  record.group("xc/" + label)
      .set("exchange", xc.exchange, "hartree", "exchange energy")
      .set("correlation", xc.correlation, "hartree", "correlation energy")
      .set("total", xc.total(), "hartree", "exchange-correlation energy");
}

/// The numbers of a group by their names, without the words that stand where there is none.
std::map<std::string, double> numbers_in(const Record* group) {
  std::map<std::string, double> numbers;
  if (group == nullptr) return numbers;
  for (const record::Dataset& dataset : group->datasets)
    if (const Value value = dataset.data.at(0); std::holds_alternative<double>(value))
      numbers[dataset.name] = std::get<double>(value);
  return numbers;
}

double or_infinity(const std::map<std::string, double>& numbers, const std::string& functional) {
  const auto found = numbers.find(safe_name(functionals::result_name(functional)));
  return found == numbers.end() ? std::numeric_limits<double>::infinity() : found->second;
}

XcEnergy stored_xc(const Record* group) {
  return group == nullptr ? XcEnergy() : XcEnergy{group->number("exchange"), group->number("correlation")};
}

}  // namespace

double tau_error(const functionals::Functional& functional, const density::Profile& profile) {
  const Array tau = profile.total().tau;
  return profile.integral((functionals::energy_density(functional, profile) - tau).abs()) / profile.integral(tau);
}

void add_kinetic_scores(Record& record, const Model& system, const std::vector<std::string>& names) {
  const density::Profile& profile = system.profile;
  const bool surface = profile.geometry == density::Geometry::planar;
  for (const std::string& text : names) {
    const functionals::Functional functional = functionals::parse(text).functional;
    const std::string name = functionals::result_name(text);
    const Value energy =
        observables::energy_or_word(record, name, [&] { return system.integrate(functional, profile); });
    record.group("functionals")
        .set(safe_name(name), energy, surface ? "hartree bohr^-2" : "hartree", "energy of the functional " + text);
    if (surface || !std::holds_alternative<double>(energy)) continue;
    record.group("tau_error")
        .set(safe_name(name), tau_error(functional, profile), "1", "integral of |tau_F - tau| over that of tau");
  }
}

void add_switch_spectrum(Record& record, const density::Profile& profile,
                         const std::function<Array(const density::Profile&)>& weights) {
  const density::Profile fine = density::refined(profile, switch_subdivisions);
  const Array weight = weights(fine) / static_cast<double>(fine.spins.size());
  Array spectrum = Array::Zero(switch_bins + 1);
  for (const density::Fields& fields : functionals::spin_scaled(fine)) {
    const density::Ingredients local = density::ingredients(fields, density::density_floor(profile));
    const Array energy = weight * density::tau_heg(fields.rho);
    for (Index i = 0; i < energy.size(); ++i) {
      const double p = local.s[i] * local.s[i];
      const double place =
          switch_bins * (Pc07::damped_expansion(p, local.q[i]) - functionals::Weizsaecker::factor(p, 0));
      if (place <= 0 || place >= switch_bins) continue;
      // The two neighbouring bins share the energy, in proportion to how near they are.
      const auto bin = static_cast<Index>(place);
      spectrum[bin] += (bin + 1 - place) * energy[i];
      spectrum[bin + 1] += (place - bin) * energy[i];
    }
  }
  const bool surface = profile.geometry == density::Geometry::planar;
  record.group("switch")
      .axis("z", switch_arguments(), "1", "F_M - F_W")
      .add("weight", spectrum, {"z"}, surface ? "hartree bohr^-2" : "hartree", "Thomas-Fermi energy near this z");
}

Array switch_arguments() { return Array::LinSpaced(switch_bins + 1, 0, 1); }

void add_tpss_energies(Record& record, const density::Profile& profile) {
  for (const char* name : {"tpss", "ll-tpss"}) add_xc_energy(record, profile, name, name);
}

void add_xc_energies(Record& record, const density::Profile& profile) {
  add_tpss_energies(record, profile);
  for (const char* name : {"pbe", "lda"}) add_xc_energy(record, profile, name, name);
  add_xc_energy(record, profile, "ll-tpss-unscaled", "ll-tpss", ":spin_scaling=0");
}

double Scores::energy(const std::string& functional) const { return or_infinity(energies, functional); }

double Scores::tau_error(const std::string& functional) const { return or_infinity(tau_errors, functional); }

Scores stored_scores(const Record& system) {
  return {.exact = system.number("energy/kinetic"),
          .electrons = system.has("electrons") ? system.number("electrons") : 0,
          .rs = system.has("rs") ? system.number("rs") : 0,
          .energies = numbers_in(system.find_group("functionals")),
          .tau_errors = numbers_in(system.find_group("tau_error")),
          .switch_weights = system.has("switch") ? system.array("switch/weight") : Array(),
          .tpss = stored_xc(system.find_group("xc/tpss")),
          .ll_tpss = stored_xc(system.find_group("xc/ll-tpss")),
          .ll_tpss_unscaled = stored_xc(system.find_group("xc/ll-tpss-unscaled"))};
}

BenchmarkScores stored_scores(const Benchmark& benchmark) {
  const auto all = [](const std::vector<const Record*>& systems) {
    std::vector<Scores> scores;
    scores.reserve(systems.size());
    for (const Record* system : systems) scores.push_back(stored_scores(*system));
    return scores;
  };
  return {all(benchmark.atoms), all(benchmark.clusters), all(benchmark.surfaces), benchmark.drop_electrons};
}

}  // namespace highz::papers::pc07
