#include "papers/correlation/law.hpp"

#include <cmath>

#include "highz/core/error.hpp"

namespace highz::papers::correlation {
namespace {

/// The parametrisations of the electron gas have A to five digits. One that is further off leaves a logarithm in B.
constexpr double a_tolerance = 1e-4;

}  // namespace

bool Analytic::has_exact_a() const { return a && std::abs(*a / exact_a - 1) < a_tolerance; }

Analytic analytic_limits(const functionals::Functional& functional, const ThomasFermi& theory) {
  // The terms that the law lacks are below 1e-6 at these Z.
  constexpr double lighter = 1e12, heavier = 1e13;
  const auto per_electron = [&](double z) {
    const density::Profile profile = theory.profile(z);
    return profile.integral(functional(profile)) / z;
  };
  try {
    const double first = per_electron(lighter);
    const double a = (first - per_electron(heavier)) / std::log(heavier / lighter);
    if (!std::isfinite(a)) return {};
    Analytic analytic{.a = a};
    if (analytic.has_exact_a()) analytic.b = first + a * std::log(lighter);
    return analytic;
  } catch (const InputError&) {
    return {};
  }
}

std::optional<study::Record> limits_of(const Energies& energies, const Analytic& analytic, const ThomasFermi& theory) {
  const std::string in_law = " in E_c = -A Z ln Z + B Z";
  const double period = 1 / theory.last_lambda();
  const Array& z = energies.z;
  const Array per_electron = -energies.correlation / z;
  const auto a = fit::fit_expansion(z, per_electron, per_electron_expansion({{0, true}, {0}}, period));
  if (!a) return std::nullopt;
  study::Record record;
  add_limit(record, {"-E_c/Z", "hartree", z, per_electron, {{"A", "A" + in_law, analytic.a}}, *a});
  if (!analytic.has_exact_a()) return record;
  const Array rest = energies.beyond_logarithm();
  const Coefficient b{"B", "B" + in_law + ", with the analytic A", analytic.b};
  if (const auto fit = fit::fit_expansion(z, rest, per_electron_expansion({{0}}, period)))
    add_limit(record, {"E_c/Z + A ln Z", "hartree", z, rest, {b}, *fit});
  return record;
}

}  // namespace highz::papers::correlation
