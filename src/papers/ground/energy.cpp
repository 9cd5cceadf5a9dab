#include "energy.hpp"

#include <cmath>
#include <utility>

#include "papers/cusp_quantities.hpp"

namespace highz::papers::ground {
namespace {

using study::AtomResult;

/// The fitted oscillation is stored with this many points for each period.
constexpr double points_per_period = 40;

/// The three analytic terms of E/Z^{7/3}.
Array analytic_energy(const Array& z, const ThomasFermi& theory) {
  return theory.energy() + scott_coefficient * z.pow(-1.0 / 3) + theory.dirac_schwinger() * z.pow(-2.0 / 3);
}

}  // namespace

std::optional<EnergyLimits> energy_limits(const Atoms& atoms, const ThomasFermi& theory) {
  const Array z = column(atoms, &AtomResult::z);
  const Array scaled = column(atoms, [](const AtomResult& atom) { return atom.energy.total(); }) / z.pow(7.0 / 3);
  fit::Expansion expansion{.leading = {{0}, {-1.0 / 3}, {-2.0 / 3}, {-1}},
                           .higher = {{-4.0 / 3}, {-5.0 / 3}, {-2}, {-7.0 / 3}},
                           .scatter_power = -1};
  const std::optional<fit::Period> period = fit::find_period(z, scaled, expansion);
  if (!period) return std::nullopt;
  expansion.period = period->value;
  const std::optional<fit::ExpansionFit> fit = fit::fit_expansion(z, scaled, expansion);
  if (!fit) return std::nullopt;
  std::vector<Coefficient> coefficients{
      {"thomas_fermi", "coefficient of Z^(7/3) in the total energy", theory.energy()},
      {"scott", "coefficient of Z^2 in the total energy", scott_coefficient},
      {"dirac_schwinger", "coefficient of Z^(5/3) in the total energy", theory.dirac_schwinger()}};
  return EnergyLimits{{"E/Z^(7/3)", "hartree", z, scaled, std::move(coefficients), *fit}, *period};
}

void add_energy_limits(study::Record& record, const EnergyLimits& limits, const ThomasFermi& theory) {
  const Limit& energy = limits.expansion;
  add_limit(record, energy);
  const double first = std::cbrt(energy.z[energy.fit.first]);
  const double last = std::cbrt(energy.z.maxCoeff());
  const auto points = static_cast<Index>(points_per_period * (last - first) / limits.period.value) + 2;
  const Array curve_z = Array::LinSpaced(points, first, last).cube();
  const Array curve = energy.fit.smooth(curve_z) + energy.fit.oscillation(curve_z);
  const char* meaning = "(E - the three analytic terms)/Z^(4/3)";
  study::Record& oscillation = record.group("oscillation");
  oscillation.axis("Z", energy.z, "1", "nuclear charge")
      .add("data", (energy.data - analytic_energy(energy.z, theory)) * energy.z, {"Z"}, "hartree", meaning)
      .axis("curve_Z", curve_z, "1", "nuclear charge")
      .add("curve", (curve - analytic_energy(curve_z, theory)) * curve_z, {"curve_Z"}, "hartree",
           "the same of the fit");
  oscillation.group("period")
      .set("value", limits.period.value, "1", "period of the shell oscillation in Z^(1/3)")
      .set("error", limits.period.error, "1", "error of the fit")
      .set("analytic", 1 / theory.last_lambda(), "1", "the step that lets in one more l in Thomas-Fermi theory");
}

std::vector<Limit> cusp_limits(const Atoms& atoms, double period) {
  // The limit is a sum over all shells whose remainder falls as 1/n². An atom has n ~ Z^{1/3} shells, so the leading
  // correction is of order Z^{−2/3}, and there is no term in Z^{−1/3}.
  const fit::Expansion expansion{.leading = {{0}, {-2.0 / 3}, {-1}},
                                 .higher = {{-4.0 / 3}, {-5.0 / 3}, {-2}, {-7.0 / 3}, {-8.0 / 3}},
                                 .scatter_power = -4.0 / 3,
                                 .period = period};
  const Array z = column(atoms, &AtomResult::z);
  std::vector<Limit> limits;
  for (const CuspQuantity& quantity : cusp_quantities()) {
    const Array data = column(atoms, [&](const AtomResult& atom) { return atom.cusp.value().*quantity.member; });
    const Coefficient limit{quantity.name, quantity.name + " at the nucleus for Z -> infinity", quantity.limit};
    if (const auto fit = fit::fit_expansion(z, data, expansion))
      limits.push_back({quantity.name + " at the nucleus", "1", z, data, {limit}, *fit});
  }
  return limits;
}

}  // namespace highz::papers::ground
