// What is stored about the functionals that a user asks for.
#include <fmt/format.h>

#include "derivatives.hpp"
#include "description.hpp"
#include "functionals/exact_exchange.hpp"
#include "highz/core/error.hpp"
#include "highz/functionals/registry.hpp"
#include "scf/exchange/short_range.hpp"

namespace highz::observables {
namespace {

record::Value number_or_word(const functionals::Integral& integral) {
  using Outcome = functionals::Integral::Outcome;
  if (integral.outcome == Outcome::unconverged) return "unconverged";
  if (integral.outcome == Outcome::undefined) return "undefined";
  return number_or_divergent(integral.value);
}

}  // namespace

void add_functionals(Record& record, const density::Profile& profile, const std::vector<std::string>& names) {
  add_functionals(record, record, profile, {names});
}

void add_functionals(Record& values, Record& on_mesh, const density::Profile& profile, const Analysis& analysis,
                     const scf::Wavefunction* orbitals) {
  if (analysis.functionals.empty()) return;
  const auto source = orbitals != nullptr ? scf::short_range_source(*orbitals) : nullptr;
  const std::string axis = profile.panels ? add_points(on_mesh.group("energy_density"), profile) : "";
  const bool planar = profile.geometry == density::Geometry::planar;
  for (const std::string& text : analysis.functionals) {
    const functionals::NamedFunctional named = functionals::parse(text, analysis.y_w, analysis.x_u, source);
    const std::string key = record::safe_name(named.name);
    const functionals::Integral integral = functionals::integrate(named.functional, profile);
    if (!integral.remark.empty()) values.warn(named.name + ' ' + integral.remark);
    values.group("functionals")
        .set(key, number_or_word(integral), planar ? "hartree bohr^-2" : "hartree", "energy of the functional " + text);
    if (!profile.panels) continue;
    on_mesh.group("energy_density")
        .add(key, functionals::energy_density(named.functional, profile), {axis}, "hartree bohr^-3",
             "energy density of the functional " + text);
    if (planar || integral.outcome == functionals::Integral::Outcome::undefined) continue;
    try {
      if (const std::string remark = add_derivatives(on_mesh, profile, named); !remark.empty())
        values.warn(fmt::format("the potential of {} {}", named.name, remark));
    } catch (const ConvergenceError& error) {
      values.warn(fmt::format("{} has no potential: {}", named.name, error.what()));
    }
  }
}

}  // namespace highz::observables
