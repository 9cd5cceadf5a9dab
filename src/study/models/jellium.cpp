// The self-consistent models: the jellium cluster and the jellium surface.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "definition.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/study/atom_task.hpp"
#include "highz/systems/jellium_cluster.hpp"
#include "highz/systems/jellium_surface.hpp"
#include "highz/systems/ranges.hpp"
#include "observables/description.hpp"
#include "study/rpa_tasks.hpp"

namespace highz::study::models {
namespace {

using density::Profile;
using observables::number_or_divergent;
using Names = std::vector<std::string>;

constexpr const char* per_area = "hartree bohr^-2";
/// The sphere of the liquid-drop energy, as in the PC07 paper.
constexpr int drop_electrons = 8;

/// "1s2 1p6 1d10 2s2": the number counts the levels of one l, as is usual for clusters.
std::string cluster_configuration(const scf::Solution& solution) {
  std::vector<scf::Orbital> orbitals = solution.orbitals;
  std::stable_sort(orbitals.begin(), orbitals.end(), [](const auto& a, const auto& b) { return a.energy < b.energy; });
  std::string text;
  for (const scf::Orbital& orbital : orbitals) {
    if (orbital.occupation() == 0) continue;
    const std::string name = atom::shell_name(orbital.n, orbital.l);
    text += fmt::format("{}{}{}{:.8g}", text.empty() ? "" : " ", orbital.n - orbital.l,
                        name.substr(name.find_first_not_of("0123456789")), orbital.occupation());
  }
  return text;
}

/// A word in place of the surface energy stands for the drop's energy too.
void add_liquid_drop(Record& record, const std::string& name, double bulk, const Value& surface, double rs) {
  const double* sigma = std::get_if<double>(&surface);
  const Value energy =
      sigma == nullptr ? surface : number_or_divergent(systems::liquid_drop_energy(bulk, *sigma, rs, drop_electrons));
  record.group("liquid_drop")
      .set("electrons", drop_electrons)
      .set(safe_name(name), energy, "hartree", "energy of a sphere in the liquid-drop model: " + name);
}

void describe_surface(Record& record, const systems::JelliumSurface& surface, const Names& names) {
  const Profile& profile = surface.profile;
  const double rs = surface.rs;
  add_profile_and_functionals(record, profile, names);
  add_liquid_drop(record, "kinetic", systems::bulk_energy(functionals::parse("tf").functional, rs),
                  surface.kinetic_energy, rs);
  for (const std::string& text : names) {
    const functionals::Functional functional = functionals::parse(text).functional;
    const std::string name = functionals::result_name(text);
    const Value sigma =
        observables::energy_or_word(record, name, [&] { return systems::surface_energy(functional, profile, rs); });
    record.group("functionals").set(safe_name(name), sigma, per_area, "surface energy of the functional " + text);
    add_liquid_drop(record, name, systems::bulk_energy(functional, rs), sigma, rs);
  }
  record.add("surface_weight", systems::surface_weights(profile), {"z"}, "bohr", "weight, faded out in the bulk")
      .add("v_electrostatic", surface.electrostatic, {"z"}, "hartree", "electrostatic potential, zero in the bulk")
      .add("v_ks", surface.kohn_sham, {"z"}, "hartree", "Kohn-Sham potential, zero in the bulk");
}

Model solve_cluster(const ModelJob& job, const Context& context) {
  scf::Options options = job.solver.value_or(systems::jellium_options());
  options.refinement = job.parameters.at("refinement");
  options.on_iteration = [&](const scf::Iteration& iteration) {
    context.tick(fmt::format("iteration {}, residual {:.0e}", iteration.number, iteration.residual), {});
  };
  const systems::JelliumCluster cluster =
      systems::jellium_cluster(job.parameters.at("electrons"), job.parameters.at("rs"), options);
  const scf::Solution& solution = cluster.solution;
  Model model = with_rs({.profile = scf::profile(solution)}, job.parameters.at("rs"));
  model.record.set("electrons", job.parameters.at("electrons"), "1", "number of electrons")
      .set("method", method_name(options))
      .set("configuration", cluster_configuration(solution))
      .set("iterations", solution.iterations)
      .set("radius", cluster.radius, "bohr", "radius of the background")
      .set("homo", solution.homo, "hartree", "energy of the highest occupied level");
  if (method_definition(options) != method_name(options))
    model.record.set("method_definition", method_definition(options));
  if (cluster.excitation > 0)
    model.record.set("above_aufbau", cluster.excitation, "hartree", "energy above that with filling = aufbau");
  if (!solution.remark.empty()) model.record.warn(solution.remark);
  add_energies(model.record, solution.energy);
  model.record.group("energy")
      .set("background", cluster.background_energy, "hartree", "electrostatic energy of the background alone")
      .set("total", solution.energy.total() + cluster.background_energy, "hartree", "total energy");
  if (job.rpa) add_rpa_input(model.record, *job.rpa, solution, model.profile);
  model.describe = [solution, profile = model.profile](Record& record, const Names& names) {
    add_profile_and_functionals(record, profile, names);
    add_potentials(record, solution, profile);
    add_orbitals(record, solution);
  };
  return model;
}

Model solve_surface(const ModelJob& job, const Context& context) {
  const double rs = job.parameters.at("rs");
  systems::SurfaceOptions options{.refinement = std::sqrt(job.parameters.at("refinement"))};
  options.depth *= job.parameters.at("refinement");
  options.on_iteration = [&](int iteration, double residual) {
    context.tick(fmt::format("iteration {}, residual {:.0e}", iteration, residual), {});
  };
  const systems::JelliumSurface surface = systems::jellium_surface(rs, options);
  Model model = with_rs({.profile = surface.profile}, rs);
  model.integrate = [rs](const functionals::Functional& functional, const Profile& points) {
    return systems::surface_energy(functional, points, rs);
  };
  model.describe = [surface](Record& record, const Names& names) { describe_surface(record, surface, names); };
  const double exchange = model.integrate(functionals::Libxc{"lda_x"}, surface.profile);
  const double correlation = model.integrate(functionals::Libxc{"lda_c_pw"}, surface.profile);
  model.record.set("method", std::string(systems::jellium_lda))
      .set("iterations", surface.iterations)
      .set("work_function", surface.work_function, "hartree", "work function");
  model.record.group("energy")
      .set("total", surface.kinetic_energy + surface.electrostatic_energy + exchange + correlation, per_area,
           "surface energy")
      .set("kinetic", surface.kinetic_energy, per_area, "exact surface kinetic energy")
      .set("electrostatic", surface.electrostatic_energy, per_area, "surface electrostatic energy")
      .set("exchange", exchange, per_area, "surface exchange energy")
      .set("correlation", correlation, per_area, "surface correlation energy");
  model.record.group("sum_rules")
      .set("edge_potential", surface.edge_potential, "hartree", "electrostatic potential at z = 0 above the bulk's")
      .set("budd_vannimenus", surface.budd_vannimenus, "hartree", "its value by the Budd-Vannimenus theorem")
      .set("excess_charge", surface.excess_charge, "1", "net electrons per area, over the bulk density / k_F");
  return model;
}

}  // namespace

Definition jellium_cluster() {
  return {.name = "jellium-cluster",
          .parameters = {{"electrons", "the number of electrons, 1 to 20000"},
                         wigner_seitz_radius("0.1 to 20"),
                         refinement()},
          .check = [](const Parameters& p) { systems::check_jellium_cluster(p.at("electrons"), p.at("rs")); },
          .solve = solve_cluster,
          .takes_method = true,
          .uses_libxc = true,
          .seconds = [](const Parameters& p) { return (0.05 + 1e-3 * p.at("electrons")) * p.at("refinement"); },
          // Fitted to the peaks under oep, whose response matrix grows with the square of the mesh.
          .bytes =
              [](const Parameters& p) {
                return Task().bytes + 1.6e4 * std::pow(p.at("refinement") * std::cbrt(p.at("electrons")), 2);
              }};
}

Definition jellium_surface() {
  return {.name = "jellium-surface",
          .parameters = {wigner_seitz_radius("0.1 to 20"), refinement()},
          .check = [](const Parameters& p) { systems::check_jellium_surface(p.at("rs")); },
          .solve = solve_surface,
          .spherical = false,
          .uses_libxc = true,
          .seconds = [](const Parameters& p) { return 0.3 * std::pow(p.at("refinement"), 3); },
          .bytes =
              [](const Parameters& p) {
                return Task().bytes + 1.2e7 * std::pow(p.at("refinement"), 3) / std::sqrt(std::min(p.at("rs"), 1.0));
              }};
}

}  // namespace highz::study::models
