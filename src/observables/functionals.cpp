// What is stored about the functionals that a user asks for.
#include <fmt/format.h>

#include <algorithm>

#include "description.hpp"
#include "functionals/notation.hpp"
#include "highz/core/error.hpp"
#include "highz/functionals/nonlocal_functional.hpp"
#include "highz/functionals/registry.hpp"

namespace highz::observables {
namespace {

record::Value number_or_word(const functionals::Integral& integral) {
  using Outcome = functionals::Integral::Outcome;
  if (integral.outcome == Outcome::unconverged) return "unconverged";
  if (integral.outcome == Outcome::undefined) return "undefined";
  return number_or_divergent(integral.value);
}

/// The groups "potential" and "tau_potential", or for a polarised density two of each, with "_up" and "_down".
void add_derivatives(Record& on_mesh, const density::Profile& profile, const functionals::NamedFunctional& named) {
  const functionals::Variation variation = functionals::variation(named.factors, profile);
  const bool uses_tau = std::ranges::any_of(named.factors, [](const functionals::EnhancementFactor& factor) {
    return factor.uses(functionals::Variable::alpha) || factor.uses(functionals::Variable::x_u);
  });
  for (std::size_t spin = 0; spin < profile.spins.size(); ++spin) {
    const std::string suffix = spin == 0 ? "_up" : "_down";
    const auto add = [&](const std::string& group_name, const Array& values, const char* units, const char* by) {
      Record& group = on_mesh.group(profile.polarized() ? group_name + suffix : group_name);
      group.add(record::safe_name(named.name), values, {add_points(group, profile)}, units,
                fmt::format("functional derivative by {} of {}", by, named.text));
    };
    add("potential", variation.by_rho[spin], "hartree", "the density, at fixed tau,");
    if (uses_tau) add("tau_potential", variation.by_tau[spin], "1", "tau, at fixed density,");
  }
}

}  // namespace

void add_functionals(Record& record, const density::Profile& profile, const std::vector<std::string>& names) {
  add_functionals(record, record, profile, {names});
}

void add_functionals(Record& values, Record& on_mesh, const density::Profile& profile, const Analysis& analysis) {
  if (analysis.functionals.empty()) return;
  const std::string axis = profile.panels ? add_points(on_mesh.group("energy_density"), profile) : "";
  const bool planar = profile.geometry == density::Geometry::planar;
  for (const std::string& text : analysis.functionals) {
    const functionals::NamedFunctional named = functionals::parse(text, analysis.y_w, analysis.x_u);
    const std::string key = record::safe_name(named.name);
    const functionals::Integral integral = functionals::integrate(named.functional, profile);
    if (!integral.remark.empty()) values.warn(named.name + ' ' + integral.remark);
    values.group("functionals")
        .set(key, number_or_word(integral), planar ? "hartree bohr^-2" : "hartree", "energy of the functional " + text);
    if (!profile.panels) continue;
    on_mesh.group("energy_density")
        .add(key, functionals::energy_density(named.functional, profile), {axis}, "hartree bohr^-3",
             "energy density of the functional " + text);
    if (planar || named.factors.empty() || !std::isfinite(integral.value) || !functionals::has_formula(text)) continue;
    try {
      add_derivatives(on_mesh, profile, named);
    } catch (const ConvergenceError& error) {
      values.warn(fmt::format("{} has no potential: {}", named.name, error.what()));
    }
  }
}

}  // namespace highz::observables
