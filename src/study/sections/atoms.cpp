// [[atoms]] and `highz atom`.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "highz/core/error.hpp"
#include "highz/study/atom_task.hpp"
#include "highz/study/sections.hpp"
#include "study/atom_result.hpp"
#include "study/headlines.hpp"
#include "study/jobs.hpp"
#include "study/orbital_free_task.hpp"
#include "study/rpa_tasks.hpp"
#include "study/series.hpp"

namespace highz::study {
namespace {

std::vector<Option> options() {
  std::vector<Option> list{
      {.name = "species",
       .type = Type::text,
       .help = "an atom or ion: Ne, neon, 10, 2022, Fe2+, Cl-",
       .plural = "species",
       .positional = true},
      method_option(),
      orbital_free_option(),
      {.name = "charge",
       .type = Type::real,
       .help = "the ion's charge, which may be fractional",
       .min = -atom::max_extra_electrons,
       .max = atom::max_z},
      {.name = "configuration", .type = Type::text, .help = "such as \"[Ar] 3d6 4s2\"; occupations may be fractional"},
      {.name = "spin",
       .help = "default: polarized for open shells under oep and kli, otherwise restricted",
       .choices = {"restricted", "polarized"}},
      {.name = "term",
       .help = "for restricted hf: the Hund ground term (default) or the configuration average",
       .choices = {"ground", "average"}},
      {.name = "filling",
       .help = "default: the known ground configuration up to Z = 118, and madelung beyond",
       .choices = {"madelung", "aufbau"}},
      {.name = "smooth_potential",
       .type = Type::real,
       .help = "minimise a meta-GGA among local potentials with this many splines for each factor e of the radius "
               "(default: 4 if it is not linear in the Laplacian, otherwise no restriction)",
       .min = 0.5,
       .max = 16},
      functional_option(),
      {.name = "ionization",
       .type = Type::flag,
       .help = "solve the ion with one electron less too, for the ionization energy E(N - 1) - E(N)"},
      {.name = "radial_functions",
       .type = Type::flag,
       .help = "false leaves out orbitals/P, which is most of the file for heavy atoms",
       .study_only = true},
      {.name = "refine", .type = Type::flag, .help = "solve on a finer mesh too, and store each change under 'error'"},
      {.name = "mesh",
       .type = Type::real,
       .help = "multiplies the number of radial elements (default 1)",
       .min = 1,
       .max = 8}};
  for (const Option& option : rpa_options()) list.push_back(option);
  for (const Option& option : nonlocal_options()) list.push_back(option);
  const std::vector<Option> series = series_options();
  list.insert(list.begin() + 1, series.begin(), series.end());
  return list;
}

/// Those that are known without a search.
std::vector<std::string> species_of(const Settings& settings) {
  std::vector<std::string> species;
  for (const int z : series_members(settings)) species.push_back(std::to_string(z));
  for (const std::string& name : settings.texts("species")) species.push_back(name);
  if (species.empty() && !settings.has("series")) throw InputError("no atoms: give species or a series");
  return species;
}

/// All but the atom.
AtomJob common_job(const Settings& settings) {
  return {.options = solver_options(settings),
          .analysis = analysis_from(settings),
          .refine = settings.flag("refine"),
          .ionization = settings.flag("ionization"),
          .radial_functions = settings.flag("radial_functions", true),
          .rpa = rpa_from(settings)};
}

std::vector<Task> plan(const Settings& settings) {
  if (settings.has("orbital_free")) return orbital_free_tasks(settings);
  std::vector<Task> tasks;
  if (const auto series = ground_series_of(settings)) {
    tasks = ground_series_tasks(*series, [common = common_job(settings)](const atom::Atom& atom) {
      AtomJob job = common;
      job.atom = atom;
      return atom_task(job);
    });
  }
  for (const AtomJob& job : atom_jobs(settings)) tasks.push_back(atom_task(job));
  return tasks;
}

/// One note for all atoms whose occupations are not those of lowest orbital energy.
void note_empty_levels(Record& root, const std::vector<AtomResult>& atoms) {
  std::set<std::pair<int, std::string>> by_z;
  for (const AtomResult& atom : atoms) {
    // With exact exchange even the occupations of lowest energy can leave a lower level empty.
    if (atom.options.aufbau || atom.ground || !atom.empty_below_homo) continue;
    // An empty level of exact exchange is bound as in the ion that lacks an electron of its own spin, so it does not
    // compare with the occupied levels of the other: lithium's 2p↓ lies below its 2s↑.
    if (exchange_of(atom.options) == Exchange::exact && !atom.empty_below_own_spin) continue;
    by_z.emplace(atom.z, atom.species);
  }
  if (by_z.empty()) return;
  constexpr std::size_t most_named = 2;
  std::vector<std::string> named;
  for (const auto& [z, name] : by_z)
    if (named.size() < most_named) named.push_back(name);
  root.note(fmt::format("an empty level lies below an occupied one in {}{}; compare with the filling 'aufbau'",
                        fmt::join(named, ", "),
                        by_z.size() > most_named ? fmt::format(" and {} more", by_z.size() - most_named) : ""));
}

/// Each atom with aufbau filling against the same atom without it.
void compare_fillings(Record& root, const std::vector<AtomResult>& atoms) {
  std::vector<std::string> labels;
  std::vector<int> z;
  std::vector<double> total, f_s, f_s_w, f_x;
  for (const AtomResult& aufbau : atoms) {
    if (!aufbau.options.aufbau || !aufbau.cusp) continue;
    const auto fixed = std::ranges::find_if(atoms, [&](const AtomResult& atom) {
      return !atom.options.aufbau && atom.cusp && atom.species == aufbau.species && atom.same_method(aufbau);
    });
    if (fixed == atoms.end()) continue;
    labels.push_back(fixed->label);
    z.push_back(aufbau.z);
    total.push_back(aufbau.energy.total() - fixed->energy.total());
    f_s.push_back(aufbau.cusp->f_s - fixed->cusp->f_s);
    f_s_w.push_back(aufbau.cusp->f_s_w - fixed->cusp->f_s_w);
    f_x.push_back(aufbau.cusp->f_x - fixed->cusp->f_x);
  }
  if (labels.empty()) return;
  const std::string change = "change by aufbau filling: ";
  Record& table = root.group("aufbau_change");
  table.display = Display::table;
  table.axis("label", labels, "1", "label of the atom without aufbau filling")
      .add("Z", z, {"label"}, "1", "nuclear charge")
      .add("total", total, {"label"}, "hartree", change + "total energy")
      .add("F_s", f_s, {"label"}, "1", change + "kinetic enhancement factor at the nucleus")
      .add("F_s_w", f_s_w, {"label"}, "1", change + "von Weizsaecker enhancement factor at the nucleus")
      .add("F_x", f_x, {"label"}, "1", change + "exchange enhancement factor at the nucleus");
}

void finish(const std::vector<Settings>& /*tables*/, Results& results) {
  add_ground_series(results);
  finish_rpa(results, "atoms");
  const std::vector<AtomResult> atoms = atom_results(results);
  note_empty_levels(results.root, atoms);
  compare_fillings(results.root, atoms);
}

}  // namespace

scf::Options solver_options(const Settings& settings) {
  scf::Options solver = method_from(settings);
  if (settings.has("spin"))
    solver.spin = settings.text("spin") == "polarized" ? scf::Spin::polarized : scf::Spin::restricted;
  if (settings.has("term") && (solver.method != scf::Method::hf || solver.spin == scf::Spin::polarized))
    throw InputError("term applies only to the method hf with restricted spin");
  if (settings.text("term") == "average") solver.term = atom::Term::average;
  solver.aufbau = settings.text("filling") == "aufbau";
  solver.refinement = settings.real("mesh", 1);
  if (settings.has("smooth_potential")) solver.smooth_potential = settings.real("smooth_potential");
  return solver;
}

std::vector<AtomJob> atom_jobs(const Settings& settings) {
  if (settings.has("configuration") && settings.has("filling"))
    throw InputError("configuration and filling both choose the occupations; give one of them");
  atom::Choices choices{.madelung = settings.text("filling") == "madelung"};
  if (settings.has("charge")) choices.charge = settings.real("charge");
  if (settings.has("configuration")) choices.configuration = settings.text("configuration");
  AtomJob job = common_job(settings);
  std::vector<AtomJob> jobs;
  for (const std::string& name : species_of(settings)) {
    job.atom = atom::parse(name, choices);
    jobs.push_back(job);
  }
  return jobs;
}

Section atoms_section() {
  return {.name = "atoms",
          .command = "atom",
          .help = "Solve one atom or ion",
          .repeated = true,
          .options = options(),
          .plan = plan,
          .finish = finish,
          .count = [](const Settings& settings) { return species_of(settings).size(); },
          .headline = atoms_headline,
          .digest = atom_digest};
}

}  // namespace highz::study
