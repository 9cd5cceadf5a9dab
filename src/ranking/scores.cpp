#include "scores.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <limits>
#include <span>

#include "functionals/potential.hpp"
#include "highz/core/error.hpp"
#include "highz/functionals/gradient_expansion.hpp"
#include "highz/functionals/libxc.hpp"
#include "highz/systems/jellium_surface.hpp"
#include "nucleus.hpp"
#include "papers/pc07/paper_systems.hpp"
#include "papers/pc07/scores.hpp"
#include "potential_error.hpp"

namespace highz::ranking {
namespace {

namespace pc07 = papers::pc07;

using Measure = std::function<double(const System&)>;
using Members = std::vector<const System*>;

/// The name under which pc07::Scores holds the functional on trial.
constexpr const char* on_trial = "trial";

/// A number of one system, or why there is none. `what` names it in the reason.
Score measured(const Trial& trial, const System& system, std::string_view what, const Measure& measure) {
  trial.poll();
  const auto without = [&](double value, std::string_view why) {
    return Score{value, fmt::format("on {}, {}", system.label, why)};
  };
  constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
  try {
    const double value = measure(system);
    if (std::isnan(value)) return without(value, fmt::format("{} is not a number", what));
    if (std::isinf(value)) return without(std::abs(value), fmt::format("{} diverges", what));
    return {value};
  } catch (const ConvergenceError& error) {
    return without(undefined, error.what());
  } catch (const InputError& error) {
    return without(undefined, error.what());
  }
}

/// A value that is made of `parts`. Where one of them has none, neither has the whole, and for the same reason.
Score made_of(double value, std::span<const Score> parts) {
  for (const Score& part : parts)
    if (std::isnan(part.value)) return part;
  for (const Score& part : parts)
    if (!part.has_value()) return part;
  return {value};
}

Score energy_of(const Trial& trial, const System& system) {
  return measured(trial, system, "the energy", [&](const System& one) {
    return one.profile.geometry == density::Geometry::planar
               ? systems::surface_energy(trial.named.functional, one.profile, one.rs)
               : functionals::energy(trial.named.functional, one.profile);
  });
}

/// (E − base)/(exact − base) − 1.
Score relative_error(const Score& energy, double exact, double base = 0) {
  return made_of((energy.value - base) / (exact - base) - 1, {&energy, 1});
}

Score at_nucleus(const Trial& trial, UniformGas uniform) {
  return measured(trial, trial.densities.heavy, "the enhancement factor at the nucleus", [&](const System& atom) {
    return factor_at_nucleus(trial.named.functional, atom.profile, heavy_z, uniform);
  });
}

Members members_of(std::initializer_list<std::span<const System>> groups) {
  Members members;
  for (const auto group : groups)
    for (const System& system : group) members.push_back(&system);
  return members;
}

Members kinetic_systems(const Densities& all) { return members_of({all.atoms, all.clusters, all.surfaces}); }

/// Eq. 19 of the PC07 paper and its three parts.
Entry kinetic_energy_scores(const Trial& trial) {
  pc07::BenchmarkScores benchmark{.drop_electrons = pc07::drop_electrons_of_paper};
  std::vector<double> system_errors;
  const auto score = [&](const Systems& systems, std::vector<pc07::Scores>& scores) {
    std::vector<Score> energies;
    for (const System& system : systems) {
      const double energy = energies.emplace_back(energy_of(trial, system)).value;
      scores.push_back({.exact = system.kinetic, .rs = system.rs, .energies = {{on_trial, energy}}});
      system_errors.push_back(energy / system.kinetic - 1);
    }
    return energies;
  };
  const auto atoms = score(trial.densities.atoms, benchmark.atoms);
  const auto clusters = score(trial.densities.clusters, benchmark.clusters);
  const auto surfaces = score(trial.densities.surfaces, benchmark.surfaces);
  // Without a surface energy the drop has none, and the functional may fail in the bulk too.
  const functionals::Functional bulk =
      made_of(0, surfaces).has_value() ? trial.named.functional : functionals::ThomasFermi{};
  const pc07::Errors errors =
      pc07::errors(benchmark, bulk, [](const pc07::Scores& system) { return system.energy(on_trial); });
  std::vector<Score> scores{made_of(errors.atoms, atoms), made_of(errors.clusters, clusters),
                            made_of(errors.liquid_drop, surfaces)};
  scores.insert(scores.begin(), made_of(errors.combined(), scores));
  return {.scores = scores, .system_errors = Array::Map(system_errors.data(), std::ssize(system_errors))};
}

Score tau_score(const Trial& trial, const Entry& entry) {
  // On a finite grid the sum is finite even where the integral is not.
  if (Score energies = made_of(0, std::span(entry.scores).subspan(1, 2)); !energies.has_value()) return energies;
  std::vector<Score> parts;
  const auto scores = [&](const Systems& systems) {
    std::vector<pc07::Scores> all;
    for (const System& system : systems) {
      parts.push_back(measured(trial, system, "the error of tau", [&](const System& one) {
        return pc07::tau_error(trial.named.functional, one.profile);
      }));
      all.push_back({.tau_errors = {{on_trial, parts.back().value}}});
    }
    return all;
  };
  const double mean = pc07::mean_tau_error({scores(trial.densities.atoms), scores(trial.densities.clusters)}, on_trial);
  return made_of(mean, parts);
}

/// The mean of the atoms' mean and the clusters' mean. In both benchmarks, `energies` are the columns of those two.
Score potential_score(const Trial& trial, std::span<const Score> energies, Array System::* exact) {
  if (const std::string reason = functionals::why_no_potential(trial.named); !reason.empty())
    return {std::numeric_limits<double>::quiet_NaN(), "the functional " + reason};
  if (Score both = made_of(0, energies); !both.has_value()) return both;
  double mean = 0;
  for (const Systems* group : {&trial.densities.closed_shells, &trial.densities.clusters}) {
    for (const System& system : *group) {
      Score error = measured(trial, system, "the error of the potential",
                             [&](const System& one) { return potential_error(trial.named, one.profile, one.*exact); });
      if (!error.has_value()) return error;
      mean += error.value / static_cast<double>(2 * group->size());
    }
  }
  return {mean};
}

std::vector<Score> further_kinetic_scores(const Trial& trial, const Entry& entry) {
  const System& heavy = trial.densities.heavy;
  return {tau_score(trial, entry), at_nucleus(trial, density::tau_heg),
          relative_error(energy_of(trial, heavy), heavy.kinetic),
          potential_score(trial, std::span(entry.scores).subspan(1, 2), &System::kinetic_potential)};
}

Members exchange_systems(const Densities& all) {
  return members_of({{&all.hydrogen, 1}, all.closed_shells, all.clusters});
}

/// The mean absolute relative errors, weighted as in Eq. 19 with hydrogen in the place of the drops.
Entry exchange_energy_scores(const Trial& trial) {
  std::vector<double> system_errors;
  const auto mean_error = [&](std::span<const System> systems) {
    std::vector<Score> errors;
    double sum = 0;
    for (const System& system : systems) {
      errors.push_back(relative_error(energy_of(trial, system), system.exchange));
      system_errors.push_back(errors.back().value);
      sum += std::abs(errors.back().value);
    }
    return made_of(sum / static_cast<double>(systems.size()), errors);
  };
  const Score hydrogen = mean_error({&trial.densities.hydrogen, 1});
  const Score atoms = mean_error(trial.densities.closed_shells);
  const Score clusters = mean_error(trial.densities.clusters);
  std::vector<Score> scores{hydrogen, atoms, clusters};
  scores.insert(scores.begin(), made_of(hydrogen.value / 4 + atoms.value / 2 + clusters.value / 4, scores));
  return {.scores = scores, .system_errors = Array::Map(system_errors.data(), std::ssize(system_errors))};
}

std::vector<Score> further_exchange_scores(const Trial& trial, const Entry& entry) {
  const System& heavy = trial.densities.heavy;
  const double lda = heavy.profile.integral(density::exchange_heg(heavy.profile.total().rho));
  return {at_nucleus(trial, density::exchange_heg), relative_error(energy_of(trial, heavy), heavy.exchange, lda),
          potential_score(trial, std::span(entry.scores).subspan(2, 2), &System::exchange_potential)};
}

Members correlation_systems(const Densities& all) { return members_of({all.noble}); }

Entry correlation_energy_scores(const Trial& trial) {
  const Systems& atoms = trial.densities.noble;
  std::vector<Score> errors;
  Array system_errors(atoms.size());
  for (Index i = 0; i < system_errors.size(); ++i)
    system_errors[i] = errors.emplace_back(relative_error(energy_of(trial, atoms[i]), atoms[i].correlation)).value;
  return {.scores = {made_of(system_errors.abs().mean(), errors)}, .system_errors = system_errors};
}

std::vector<Score> further_correlation_scores(const Trial& trial, const Entry& /*entry*/) {
  const System& heaviest = trial.densities.noble.back();
  const double lda = functionals::energy(functionals::Libxc{"lda_c_pw"}, heaviest.profile);
  return {relative_error(energy_of(trial, heaviest), heaviest.correlation, lda),
          energy_of(trial, trial.densities.hydrogen)};
}

}  // namespace

const Rules& rules_of(Kind kind) {
  static const Rules kinetic{
      {{"error", "atoms/2 + clusters/4 + liquid_drop/4, Eq. 19 of Perdew and Constantin"},
       {"atoms", "mean absolute error of the energy of 50 atoms and ions"},
       {"clusters", "the same for 9 jellium clusters of sodium"},
       {"liquid_drop", "the same for 3 liquid drops, from jellium surfaces"},
       {"tau", "error of tau point by point, on the atoms and clusters"},
       {"nucleus", fmt::format("F_s at the nucleus for Z = {}", heavy_z), false},
       {"large_z", fmt::format("error of the energy for Z = {}", heavy_z)},
       {"potential", "error of its derivative by the density, on closed-shell atoms and the clusters"}},
      kinetic_systems,
      kinetic_energy_scores,
      further_kinetic_scores,
      &Densities::f_s};
  static const Rules exchange{
      {{"error", "hydrogen/4 + atoms/2 + clusters/4, against exact exchange"},
       {"hydrogen", "absolute error of the energy of the hydrogen atom"},
       {"atoms", "its mean for the 16 closed-shell atoms from He to Rn"},
       {"clusters", "its mean for 9 jellium clusters of sodium"},
       {"nucleus", fmt::format("F_x at the nucleus for Z = {}", heavy_z), false},
       {"large_z", fmt::format("error of the energy beyond LDA for Z = {}", heavy_z)},
       {"potential", "error of its derivative by the density against the OEP, on the atoms and clusters"}},
      exchange_systems,
      exchange_energy_scores,
      further_exchange_scores,
      &Densities::f_x};
  static const Rules correlation{
      {{"error", fmt::format("mean absolute error against RPA+, for the noble atoms Z = {}", fmt::join(noble_z, ", "))},
       {"large_z", fmt::format("error of the energy beyond LDA for Z = {}", noble_z.back())},
       {"hydrogen", "energy of the hydrogen atom in hartree", false}},
      correlation_systems,
      correlation_energy_scores,
      further_correlation_scores,
      nullptr,
      "RPA+ is a reference only at large Z, and is approximate even there. The rank says nothing about light atoms or "
      "molecules."};
  return kind == Kind::kinetic ? kinetic : kind == Kind::exchange ? exchange : correlation;
}

}  // namespace highz::ranking
