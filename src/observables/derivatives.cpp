#include "derivatives.hpp"

#include <fmt/format.h>

#include "functionals/potential.hpp"
#include "highz/functionals/nonlocal_functional.hpp"

namespace highz::observables {

std::string add_derivatives(Record& on_mesh, const density::Profile& profile,
                            const functionals::NamedFunctional& named) {
  const std::string key = record::safe_name(named.name);
  const auto add = [&](const std::string& name, const std::vector<Array>& spins, const char* units, const char* by) {
    for (std::size_t spin = 0; spin < spins.size(); ++spin) {
      Record& group = on_mesh.group(name + (!profile.polarized() ? "" : spin == 0 ? "_up" : "_down"));
      group.add(key, spins[spin], {add_points(group, profile)}, units,
                fmt::format("functional derivative by {} of {}", by, named.text));
    }
  };
  const std::string reason = functionals::why_no_potential(named);
  if (reason.empty()) {
    const functionals::Potential::Values values = functionals::Potential(named, profile)(profile.points());
    add("potential", values.spins, "hartree", "the density");
    return values.remark;
  }
  Record& missing = on_mesh.group(no_potential_group);
  missing.display = record::Display::hidden;
  missing.set(key, reason, "1", "why there is no potential of " + named.text);
  if (named.factors.empty()) return {};
  const functionals::Variation variation = functionals::variation(named.factors, profile);
  add("potential_at_fixed_tau", variation.by_rho, "hartree", "the density, at fixed tau,");
  add("tau_potential", variation.by_tau, "1", "tau, at fixed density,");
  return {};
}

}  // namespace highz::observables
