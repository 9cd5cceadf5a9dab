#include "study/orbital_free_task.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <utility>

#include "functionals/libxc_use.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "orbital_free/profile.hpp"
#include "scf/ionization.hpp"
#include "study/jobs.hpp"
#include "study/mesh_error.hpp"

namespace highz::study {
namespace {

/// The mesh of the error estimate has this many times the intervals.
constexpr double finer_splines = 1.5;

constexpr std::array options_of_orbitals{"configuration", "filling", "term", "smooth_potential", "rpa_l_max"};

/// Up to this |E|, the difference of two total energies is good to 1e-8 hartree.
constexpr double largest_subtracted_energy = 5e4;

void add_minimum(Record& record, const orbital_free::Model& model, const orbital_free::Result& result) {
  const orbital_free::Solution& lowest = result.minima.front();
  const scf::Energies& energy = lowest.energy;
  record.set("converged", true).set("iterations", result.iterations).set("second_variation", "positive");
  record.set("chemical_potential", lowest.chemical_potential, "hartree", "chemical potential dE/dN");
  record.set("homo", lowest.chemical_potential, "hartree", "the chemical potential, which is the level of sqrt(rho)");
  if (lowest.edge) record.set("edge", *lowest.edge, "bohr", "radius at which the density ends");
  add_energies(record, energy);
  record.set("virial", (energy.total() + energy.kinetic) / std::abs(energy.total()), "1",
             "(E + T)/|E|, which is 0 with exchange alone and a kinetic functional that scales as T_s");
  Record& at_nucleus = record.group("cusp");
  if (const auto cusp = orbital_free::cusp_of(model, lowest.density)) {
    at_nucleus.set("rho", cusp->rho, "bohr^-3", "density at the nucleus");
    if (cusp->f_s) at_nucleus.set("F_s", *cusp->f_s, "1", "kinetic enhancement factor at the nucleus");
    at_nucleus.set("F_s_w", 5.0 / 3 * cusp->s * cusp->s, "1", "von Weizsaecker enhancement factor at the nucleus")
        .set("s", cusp->s, "1", "reduced gradient at the nucleus");
  } else {
    at_nucleus.set("rho", "divergent", "bohr^-3", "density at the nucleus");
  }
  if (!result.explanation.empty()) record.warn(result.explanation);
  if (result.minima.size() == 1) return;
  std::vector<double> totals;
  totals.reserve(result.minima.size());
  for (const orbital_free::Solution& minimum : result.minima) totals.push_back(minimum.energy.total());
  Record& table = record.group("minima");
  table.display = Display::table;
  table.index_axis("minimum", totals.size(), "index of the minimum")
      .add("total", totals, {"minimum"}, "hartree", "total energy");
  record.warn(fmt::format("the energy has at least {} minima; this is the lowest that was found", totals.size()));
}

void add_euler_potentials(Record& record, const orbital_free::Potentials& v) {
  record.add("v_external", v.external, {"r"}, "hartree", "external potential")
      .add("v_hartree", v.hartree, {"r"}, "hartree", "Hartree potential")
      .add("v_xc", v.xc, {"r"}, "hartree", "exchange-correlation potential")
      .add("v_ks", v.external + v.hartree + v.xc, {"r"}, "hartree", "sum of the external, Hartree and xc potentials")
      .add("v_pauli", v.pauli, {"r"}, "hartree", "Pauli potential of the kinetic functional");
}

/// E(N − 1) − E(N). For a heavy atom, where that difference has too few digits, −∫ μ dN.
double orbital_free_ionization(const orbital_free::Solution& atom, double electrons,
                               const std::function<orbital_free::Result(double)>& minimum_with) {
  if (electrons == 1) return -atom.energy.total();
  // An ion with few electrons loses a good part of its total energy with one of them.
  if (std::abs(atom.energy.total()) < largest_subtracted_energy || electrons < 10)
    return minimum_with(electrons - 1).minima.front().energy.total() - atom.energy.total();
  // With N − t² electrons, since μ varies fastest near the neutral atom.
  const radial::Panels rule({0, 1}, 10);
  const auto mu = [&](double t) { return minimum_with(electrons - t * t).minima.front().chemical_potential; };
  return -(2 * rule.weights() * rule.points() * rule.points().unaryExpr(mu)).sum();
}

observables::Description describe_orbital_free(const AtomJob& job, const functionals::NamedFunctional& kinetic,
                                               double refinement, const Context& context) {
  const auto tick = [&](int iteration) { context.tick(fmt::format("iteration {}", iteration), {}); };
  const auto minimum_with = [&](double electrons) {
    orbital_free::Result result =
        orbital_free::minimize({job.atom.z, electrons, kinetic, job.options}, {refinement, tick});
    if (result.minima.empty())
      throw ConvergenceError((electrons == job.atom.electrons() ? "" : "for the ion, ") + result.explanation);
    return result;
  };
  const orbital_free::Model model(job.atom.z, job.atom.electrons(), kinetic, job.options);
  const orbital_free::Result result = minimum_with(model.electrons());

  observables::Description description;
  Record& record = description.values;
  record.set("species", atom::label(job.atom)).set("Z", job.atom.z).set("electrons", job.atom.electrons());
  record.set("orbital_free", kinetic.name);
  if (!kinetic.text.empty() && kinetic.text != kinetic.name) record.set("orbital_free_definition", kinetic.text);
  record.set("method", method_name(job.options)).set("spin", "restricted");
  if (const std::string definition = method_definition(job.options); definition != method_name(job.options))
    record.set("method_definition", definition);
  add_minimum(record, model, result);
  if (job.ionization)
    record.group("ionization")
        .set("energy", orbital_free_ionization(result.minima.front(), model.electrons(), minimum_with), "hartree",
             "ionization energy E(N - 1) - E(N)");

  const density::Profile profile = orbital_free::profile_of(model, result.minima.front().density);
  record.set("exchange_lda", profile.integral(density::exchange_heg(profile.spins[0].rho)), "hartree",
             "LDA exchange energy of this density");
  observables::add_functionals(record, description.on_mesh, profile, job.analysis);
  add_profile(description.on_mesh, profile);
  add_euler_potentials(description.on_mesh, orbital_free::potentials_of(model, result.minima.front(), profile));
  return description;
}

}  // namespace

Option orbital_free_option() {
  return {.name = "orbital_free",
          .help =
              "minimise the energy with this kinetic functional in place of orbitals, such as 'tf + 0.2*vw'; "
              "the default method is then lda-x"};
}

scf::Options orbital_free_method(const Settings& settings) {
  return method_from(Settings().set("method", settings.text("method", "lda-x")));
}

std::vector<AtomJob> orbital_free_jobs(const Settings& settings) {
  const auto refuse = [](const char* name) {
    throw InputError(fmt::format("{} does not apply to an orbital-free atom, which has no orbitals", name));
  };
  for (const char* name : options_of_orbitals)
    if (settings.has(name)) refuse(name);
  if (settings.flag("rpa")) refuse("rpa");
  if (settings.text("spin") == "polarized")
    throw InputError("an orbital-free atom has no shells to give it a spin, and is always unpolarized");
  if (settings.text("series") == "ground")
    throw InputError("the series ground is one of closed subshells, which an orbital-free atom does not have");
  std::vector<AtomJob> jobs = atom_jobs(Settings(settings).set("method", settings.text("method", "lda-x")));
  if (!jobs.empty() && jobs.front().analysis.nonlocal)
    throw InputError("nonlocal needs a 1s shell, which an orbital-free atom does not have");
  return jobs;
}

Task orbital_free_task(const AtomJob& job, const functionals::NamedFunctional& kinetic) {
  const orbital_free::Model checked(job.atom.z, job.atom.electrons(), kinetic, job.options);
  if (job.ionization) scf::validate_ionization(job.atom);
  const auto on_mesh = [job, kinetic](double factor) -> Calculation {
    return [=](const Context& context) {
      return describe_orbital_free(job, kinetic, factor * job.options.refinement, context);
    };
  };
  Task task{.group = "atoms",
            .label = fmt::format("{}_{}_{}", atom::label(job.atom), kinetic.name, method_name(job.options)),
            .key = fmt::format("Z={} electrons={} orbital_free={} method={} mesh={} refine={} ionization={} {}",
                               job.atom.z, checked.electrons(), kinetic.text, method_definition(job.options),
                               job.options.refinement, job.refine, job.ionization, job.analysis.key()),
            .seconds = 0.03,
            .uses_libxc = uses_libxc(job.options) || functionals::uses_libxc(job.analysis.functionals) ||
                          (!kinetic.text.empty() && functionals::uses_libxc(std::vector{kinetic.text}))};
  task.run = [refine = job.refine, coarse = on_mesh(1), fine = on_mesh(finer_splines)](const Context& context) {
    return refine ? with_mesh_error(coarse, fine, context) : observables::merged(coarse(context));
  };
  return task;
}

std::vector<Task> orbital_free_tasks(const Settings& settings) {
  const functionals::NamedFunctional kinetic = functionals::parse(settings.text("orbital_free"));
  std::vector<Task> tasks;
  for (const AtomJob& job : orbital_free_jobs(settings)) tasks.push_back(orbital_free_task(job, kinetic));
  return tasks;
}

}  // namespace highz::study
