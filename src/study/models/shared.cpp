// What the definitions of the model systems share.
#include "definition.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/study/describe.hpp"

namespace highz::study::models {
namespace {

using density::Profile;
using Names = std::vector<std::string>;

/// A profile without panels has no axis to lie along, so its points are counted.
void add_counted_points(Record& record, const Profile& profile, const Names& names) {
  const density::Fields total = profile.total();
  record.index_axis("point", profile.size(), "index of the quadrature point")
      .add("weight", profile.weight, {"point"}, "bohr^3", "quadrature weight")
      .add("rho", total.rho, {"point"}, "bohr^-3", "density")
      .add("grad_rho", Array(total.sigma().sqrt()), {"point"}, "bohr^-4", "magnitude of the density's gradient")
      .add("lap_rho", total.laplacian, {"point"}, "bohr^-5", "Laplacian of the density")
      .add("tau", total.tau, {"point"}, "hartree bohr^-3", "positive kinetic energy density");
  for (const std::string& name : names)
    record.group("energy_density")
        .index_axis("point", profile.size(), "index of the quadrature point")
        .add(safe_name(functionals::result_name(name)),
             functionals::energy_density(functionals::parse(name).functional, profile), {"point"}, "hartree bohr^-3",
             "energy density of the functional " + name);
}

}  // namespace

Parameter wigner_seitz_radius(const std::string& range) { return {"rs", "Wigner-Seitz radius in bohr, " + range}; }

Parameter refinement() {
  return {.name = "refinement", .help = "refine the grids by this factor", .fallback = 1, .min = 1, .max = 4};
}

void add_profile_and_functionals(Record& record, const Profile& profile, const Names& names) {
  add_functionals(record, profile, names);
  if (profile.panels)
    add_profile(record, profile);
  else
    add_counted_points(record, profile, names);
}

Model from_profile(const Profile& profile) {
  const bool planar = profile.geometry == density::Geometry::planar;
  const density::Fields total = profile.total();
  Model model{.profile = profile};
  model.record.set("electrons", profile.integral(total.rho), planar ? "bohr^-2" : "1", "integral of the density");
  model.record.group("energy").set("kinetic", profile.integral(total.tau), planar ? "hartree bohr^-2" : "hartree",
                                   "exact kinetic energy");
  model.describe = [profile](Record& record, const Names& names) {
    add_profile_and_functionals(record, profile, names);
  };
  return model;
}

Model with_rs(Model model, double rs) {
  model.record.set("rs", rs, "bohr", "Wigner-Seitz radius");
  return model;
}

}  // namespace highz::study::models
