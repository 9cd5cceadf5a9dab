#include "highz/study/atom_task.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/density/ingredients.hpp"
#include "highz/functionals/enhancement.hpp"
#include "mesh_error.hpp"

namespace highz::study {
namespace {

using scf::Method;

constexpr std::array<std::pair<std::string_view, Method>, 7> methods{{{"oep", Method::oep},
                                                                      {"kli", Method::kli},
                                                                      {"hf", Method::hf},
                                                                      {"lda", Method::lda},
                                                                      {"lda-x", Method::lda_x},
                                                                      {"pbe", Method::pbe},
                                                                      {"bare", Method::bare}}};

/// The mesh of the error estimate has this many times the elements.
constexpr double finer_mesh = 1.5;

std::string spin_name(scf::Spin spin) { return spin == scf::Spin::polarized ? "polarized" : "restricted"; }

bool has_1s(const atom::Atom& atom) { return !atom.shells.empty() && atom.shells.front().n == 1; }

/// Whether the job is a member of the noble series, whose cusp values and energies are extrapolated.
bool noble(const AtomJob& job) {
  const std::vector<int> series = atom::noble_series(job.atom.z);
  return !series.empty() && series.back() == job.atom.z && job.atom.shells == atom::madelung(job.atom.z);
}

scf::Solution solve(const AtomJob& job, const Context& context, bool divided) {
  scf::Options options = job.options;
  options.team = context.team;
  options.divided = divided;
  options.restart = context.restart;
  options.on_iteration = [&](const scf::Iteration& iteration) {
    context.tick(fmt::format("iteration {}, residual {:.0e}", iteration.number, iteration.residual), iteration.state);
  };
  return scf::solve(job.atom, options);
}

Record identity(const AtomJob& job, const scf::Solution& solution) {
  const atom::Atom& atom = solution.atom;
  Record record;
  // Aufbau occupations add up to the number that was asked for only within round-off.
  record.set("species", atom::label(job.atom)).set("Z", atom.z).set("electrons", job.atom.electrons());
  record.set("method", method_name(job.options)).set("spin", spin_name(solution.spin));
  record.set("configuration", atom::to_string(atom.shells));
  if (job.options.aufbau) record.set("filling", "aufbau");
  if (job.options.method == Method::hf && solution.spin == scf::Spin::restricted) {
    const std::string term = job.options.term == atom::Term::ground ? atom::ground_term(atom.shells) : "average";
    if (!term.empty()) record.set("term", term);
  }
  record.set("converged", true).set("iterations", solution.iterations);
  record.set("homo", solution.homo, "hartree", "energy of the highest occupied level");
  add_energies(record, solution.energy);
  return record;
}

void add_empty_levels(Record& record, const std::vector<scf::EmptyLevel>& levels, double homo) {
  if (levels.empty()) return;
  std::vector<int> n;
  std::vector<int> l;
  std::vector<double> energy;
  for (const scf::EmptyLevel& level : levels) {
    n.push_back(level.n);
    l.push_back(level.l);
    energy.push_back(level.energy);
  }
  const scf::EmptyLevel& lowest = levels[std::min_element(energy.begin(), energy.end()) - energy.begin()];
  record.group("empty_levels")
      .axis("l", l, "1", "angular momentum")
      .add("n", n, {"l"}, "1", "principal quantum number of the lowest empty level")
      .add("energy", energy, {"l"}, "hartree", "energy of the lowest empty level; 0 if it is not bound")
      .set("lowest_shell", lowest.energy < 0 ? atom::shell_name(lowest.n, lowest.l) : "none bound")
      .set("below_homo", lowest.energy < homo * (1 + 1e-6))
      .set("below_own_spin", std::ranges::any_of(levels, &scf::EmptyLevel::below_own_spin))
      .set("lowest", lowest.energy, "hartree", "energy of the lowest empty level of any l");
}

double lda_exchange(const density::Profile& profile) {
  const std::vector<density::Fields> channels = functionals::spin_scaled(profile);
  double sum = 0;
  for (const density::Fields& fields : channels) sum += profile.integral(density::exchange_heg(fields.rho));
  return sum / static_cast<double>(channels.size());
}

Record describe(const AtomJob& job, const Context& context) {
  scf::Solution solution = solve(job, context, /*divided=*/true);
  context.tick("profiles", {});
  const scf::ProfileOptions options{.team = context.team};
  const density::Profile profile = scf::profile(solution, options);
  std::optional<density::Nucleus> nucleus;
  if (has_1s(solution.atom)) nucleus = scf::nucleus(solution, job.atom.z, options);
  const std::vector<scf::EmptyLevel> empty_levels = scf::lowest_empty_levels(solution, context.team);
  scf::gather_on_first(solution, context.team);
  if (context.team.rank != 0) return {};

  Record record = identity(job, solution);
  if (noble(job)) record.set("series", "noble");
  const double total = solution.energy.total();
  record.set("virial", (total + solution.energy.kinetic) / std::abs(total), "1",
             "(E + T)/|E|, which is 0 for oep, hf, lda-x and bare");
  record.set("exchange_lda", lda_exchange(profile), "hartree", "LDA exchange energy of this density");
  if (nucleus) add_nucleus(record, profile, *nucleus, job.analysis);
  add_empty_levels(record, empty_levels, solution.homo);
  add_functionals(record, profile, job.analysis.functionals);
  add_profile(record, profile);
  add_potentials(record, solution, profile);
  add_orbitals(record, solution);
  return record;
}

AtomJob on_finer_mesh(AtomJob job) {
  job.options.refinement *= finer_mesh;
  return job;
}

Task planned(const AtomJob& job) {
  scf::validate(job.atom, job.options);
  const scf::Cost cost = scf::estimate_cost(job.atom, job.options);
  // An aufbau search in a light atom is long by the number of its solutions, each too small to divide.
  const bool shareable = !job.options.aufbau || job.atom.z > 5000;
  return {.label = job.label(), .key = job.key(), .seconds = cost.seconds, .bytes = cost.bytes, .shareable = shareable};
}

}  // namespace

Option method_option() {
  return {.name = "method", .help = "oep (default), kli, hf, lda, lda-x, pbe, bare, or libxc names joined by +"};
}

scf::Options method_from(const Settings& settings) {
  std::string name = settings.text("method", "oep");
  std::erase_if(name, [](char c) { return c == ' ' || c == '\t'; });
  for (const auto& [known, method] : methods)
    if (name == known) return {.method = method};
  // Every name of libxc has an underscore.
  if (name.find('_') == std::string::npos)
    throw InputError(fmt::format("unknown method {}; choose {}", text::quote(name), method_option().help));
  return {.method = Method::libxc, .xc = name};
}

std::string method_name(const scf::Options& options) {
  for (const auto& [name, method] : methods)
    if (method == options.method) return std::string(name);
  return options.xc;
}

std::string AtomJob::label() const {
  std::string name = atom::label(atom) + '_' + method_name(options);
  if (options.spin && !atom.closed()) name += '_' + spin_name(*options.spin);
  if (options.term == atom::Term::average) name += "_average";
  if (options.aufbau) name += "_aufbau";
  return name;
}

std::string AtomJob::key() const {
  return fmt::format("Z={} method={} spin={} average={} aufbau={} mesh={} refine={} {} shells={}", atom.z,
                     method_name(options), options.spin ? spin_name(*options.spin) : "default",
                     options.term == atom::Term::average, options.aufbau, options.refinement, refine, analysis.key(),
                     atom.z > 118 ? text::fingerprint(atom::to_string(atom.shells)) : atom::to_string(atom.shells));
}

Task atom_task(const AtomJob& job) {
  if (job.analysis.nonlocal && !has_1s(job.atom))
    throw InputError("nonlocal needs an occupied 1s shell, whose radius is the unit of the near-nucleus table");
  Task task = planned(job);
  task.group = "atoms";
  task.run = [job](const Context& context) { return describe(job, context); };
  if (job.refine) {
    const Task fine = planned(on_finer_mesh(job));
    task.seconds += fine.seconds;
    task.bytes = fine.bytes;
    task.run = [coarse = task.run, job](const Context& context) {
      return with_mesh_error(
          coarse, [&](const Context& stage) { return describe(on_finer_mesh(job), stage); }, context);
    };
  }
  return task;
}

Task atom_task(const AtomJob& job, const AtomWork& work) {
  Task task = planned(job);
  task.group = work.group;
  task.key += fmt::format(" profile={},{} {}", work.profile.subdivisions, work.profile.exchange, work.key);
  task.seconds += work.seconds;
  task.run = [job, work](const Context& context) {
    const scf::Solution solution = solve(job, context, /*divided=*/false);
    scf::ProfileOptions options = work.profile;
    options.team = context.team;
    Record record = identity(job, solution);
    work.run(solution, scf::profile(solution, options), record);
    return record;
  };
  return task;
}

}  // namespace highz::study
