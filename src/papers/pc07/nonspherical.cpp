// Could open shells that are not averaged over angles account for the paper's means over the atoms? Each trial scores
// every filling of one open shell, with the radial functions of Hartree–Fock for the ground term of its configuration.
#include "observables/nonspherical.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "checks.hpp"
#include "highz/core/error.hpp"
#include "highz/study/atom_task.hpp"
#include "scores.hpp"

namespace highz::papers::pc07 {
namespace {

/// Polar angles in one hemisphere. Twice as many change the energies of nitrogen by less than 10⁻⁴ of themselves,
/// and so a mean over 50 atoms by 2 × 10⁻⁶.
constexpr int polar_angles = 16;
constexpr double seconds_per_filling = 0.1;

atom::Shell open_shell(const atom::Atom& atom) {
  atom::Configuration open = atom.shells;
  std::erase_if(open, [](const atom::Shell& shell) { return shell.closed(); });
  if (open.size() != 1 || open[0].l < 1 || open[0].l > 2 || open[0].occupation != std::floor(open[0].occupation))
    throw InputError(fmt::format("nonspherical needs one open shell, p or d, with whole electrons; {} is {}",
                                 atom::label(atom), atom::abbreviate(atom.shells)));
  return open[0];
}

struct Quantity {
  std::string name;
  /// The signed relative error of one atom.
  Measure error;
  bool needs_correlation = false;
};

std::vector<Quantity> mean_quantities() {
  std::vector<Quantity> all;
  for (const std::string& name : table_functionals())
    all.push_back({name, [name](const Scores& atom) { return atom.relative_error(name); }});
  const auto add = [&](const std::string& name, const std::function<double(const XcEnergy&)>& part) {
    all.push_back(
        {"ll-tpss-" + name, [part](const Scores& atom) { return part(atom.ll_tpss) / part(atom.tpss) - 1; }, true});
  };
  add("exchange", &XcEnergy::exchange);
  add("correlation", &XcEnergy::correlation);
  add("total", &XcEnergy::total);
  return all;
}

/// The mean absolute error with the first state of each atom, and with those of its states that are best and worst.
Eigen::Array3d mean_and_range(const std::vector<std::vector<Scores>>& atoms, const Quantity& quantity) {
  Eigen::Array3d sum = Eigen::Array3d::Zero();
  int count = 0;
  for (const std::vector<Scores>& states : atoms) {
    if (quantity.needs_correlation && !has_correlation(states.front())) continue;
    Array sizes(states.size());
    std::ranges::transform(states, sizes.data(), [&](const Scores& state) { return std::abs(quantity.error(state)); });
    sum += Eigen::Array3d(sizes[0], sizes.minCoeff(), sizes.maxCoeff());
    ++count;
  }
  return sum / count;
}

}  // namespace

study::Task nonspherical_task(const atom::Atom& atom) {
  const atom::Shell shell = open_shell(atom);
  const auto fillings = observables::shell_fillings(shell.l, static_cast<int>(shell.occupation));
  study::AtomWork work{.group = "pc07_nonspherical", .seconds = seconds_per_filling * fillings.size()};
  work.run = [shell, fillings](const scf::Solution& solution, const density::Profile& spherical, Record& record) {
    const auto is_open = [&](const scf::Orbital& orbital) { return orbital.n == shell.n && orbital.l == shell.l; };
    const std::size_t index = std::ranges::find_if(solution.orbitals, is_open) - solution.orbitals.begin();
    for (const observables::ShellFilling& filling : fillings) {
      const density::Profile profile =
          observables::nonspherical_profile(solution, index, filling, spherical.panels.value(), polar_angles);
      Record& state =
          record.group(fmt::format("fillings/up{}_down{}", fmt::join(filling.up, ""), fmt::join(filling.down, "")));
      state.group("energy").set("kinetic", profile.integral(profile.total().tau), "hartree", "kinetic energy");
      add_kinetic_scores(state, {.profile = profile}, table_functionals());
      add_tpss_energies(state, profile);
    }
  };
  study::Task task = study::atom_task({atom, {.method = scf::Method::hf}}, work);
  task.uses_libxc = true;  // for TPSS
  return task;
}

Record nonspherical_table(const Benchmark& benchmark, const std::vector<const Record*>& trials) {
  std::vector<std::vector<Scores>> atoms;
  std::vector<std::string> tried;
  for (const Record* atom : benchmark.atoms) {
    std::vector<Scores>& states = atoms.emplace_back(1, stored_scores(*atom));
    for (const Record* trial : trials) {
      if (trial->text("species") != atom->text("species")) continue;
      tried.push_back(trial->text("species") + ' ' +
                      atom::abbreviate(atom::parse_configuration(trial->text("configuration"))));
      for (const Record& state : trial->at("fillings").groups) states.push_back(stored_scores(state));
    }
  }
  const std::vector<Quantity> quantities = mean_quantities();
  std::vector<std::string> names;
  Eigen::ArrayX3d rows(quantities.size(), 3);
  for (const Quantity& quantity : quantities) {
    rows.row(std::ssize(names)) = mean_and_range(atoms, quantity);
    names.push_back(quantity.name);
  }
  Record table{.display = record::Display::table};
  table.set("species", fmt::format("{}", fmt::join(tried, ", ")))
      .axis("quantity", names, "1", "kinetic functional, or part of LL-TPSS against TPSS")
      .add("spherical", rows.col(0), {"quantity"}, "1", "mean absolute relative error for the atoms and ions")
      .add("lowest", rows.col(1), {"quantity"}, "1", "its lowest value over the fillings of the open shells")
      .add("highest", rows.col(2), {"quantity"}, "1", "its highest value over the fillings of the open shells");
  return table;
}

}  // namespace highz::papers::pc07
