// What Python asks of a density: the energy of a functional, and its arrays by name.
#include <algorithm>
#include <cmath>

#include "highz/core/error.hpp"
#include "highz/systems/jellium_surface.hpp"
#include "study/molecule.hpp"
#include "system.hpp"

namespace highz::python {
namespace {

void add_fields(std::map<std::string, Array>& arrays, const density::Fields& fields, bool on_a_line,
                const std::string& spin) {
  arrays["rho" + spin] = fields.rho;
  arrays["grad_rho" + spin] = on_a_line ? Array(fields.gradient.col(0)) : Array(fields.sigma().sqrt());
  arrays["lap_rho" + spin] = fields.laplacian;
  arrays["tau" + spin] = fields.tau;
  arrays["e_x" + spin] = fields.exchange;
}

}  // namespace

Energy energy(const functionals::NamedFunctional& functional, const Density& density) {
  if (density.surface_rs) return {systems::surface_energy(functional.functional, density.profile, *density.surface_rs)};
  const functionals::Integral integral = functionals::integrate(functional.functional, density.profile);
  if (std::isnan(integral.value)) throw ConvergenceError("the functional " + integral.remark);
  if (!density.coarse || functionals::divergent(integral.value)) return {integral.value, integral.remark};
  const double coarse = functionals::integrate(functional.functional, *density.coarse).value;
  const auto check = study::check_grid(integral.value, std::isfinite(coarse) ? std::optional(coarse) : std::nullopt);
  if (check.unconverged) throw ConvergenceError("the functional " + check.remark);
  return {integral.value, check.remark};
}

std::map<std::string, Array> named_arrays(const density::Profile& profile, const std::optional<Array>& points) {
  std::vector<density::Fields> spins = profile.spins;
  if (points)
    for (density::Fields& spin : spins) spin = density::interpolate(profile, spin, *points);
  const density::Fields total = profile.polarized() ? spins[0] + spins[1] : spins[0];
  const bool on_a_line = profile.panels.has_value();
  const density::Ingredients local = density::ingredients(total, density::density_floor(profile));
  std::map<std::string, Array> arrays{{"tau_w", local.tau_w},  {"F_s", local.f_s},     {"F_s_w", local.f_s_w},
                                      {"F_x", local.f_x},      {"alpha", local.alpha}, {"s", local.s},
                                      {"p", local.s.square()}, {"q", local.q}};
  if (on_a_line)
    arrays[profile.geometry == density::Geometry::planar ? "z" : "r"] = points ? *points : profile.points();
  if (!points) arrays["weight"] = profile.weight;
  add_fields(arrays, total, on_a_line, "");
  if (profile.polarized()) {
    add_fields(arrays, spins[0], on_a_line, "_up");
    add_fields(arrays, spins[1], on_a_line, "_down");
  }
  std::erase_if(arrays, [&](const auto& entry) { return entry.second.size() != total.rho.size(); });
  return arrays;
}

}  // namespace highz::python
