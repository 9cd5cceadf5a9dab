#include "scf/stages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/radial/panels.hpp"
#include "scf/accuracy.hpp"
#include "scf/calculation.hpp"
#include "scf/checks.hpp"
#include "scf/methods.hpp"
#include "scf/solution.hpp"
#include "scf/split_mesh.hpp"

namespace highz::scf {
namespace {

/// A level that still touches the end of a mesh that was made for it this often is not bound.
constexpr int max_extensions = 3;
/// A mesh that is too coarse gets this many times the elements, at most five times over, and never more than a
/// heavy atom has memory for.
constexpr double refinement_step = 1.5;
constexpr double max_refinement = 7.6;
constexpr double max_total_refinement = 18;
/// Each mesh of a meta-GGA is split further, or has many more points than nodes, so three of them are enough.
constexpr double max_meta_gga_refinement = 2.3;
/// The theorem errs in first order of the orbitals, and a split mesh is made for the energy, which errs in second
/// order.
constexpr double rough_virial_tolerance = 1e-7;
/// Beyond this, a corner of the orbitals is caught at an edge of the mesh, and two meshes can agree by chance.
constexpr double caught_corner = 1e-6;

/// A converged solution, and what the checks say of its mesh.
struct Attempt {
  Solution solution;
  std::optional<radial::QuantumNumbers> confined;
  /// Why the energy must be confirmed on a finer mesh; empty if it need not be.
  std::string doubt;
  /// Whether the doubt is such that a finer mesh must remove it, and not only give the same energy.
  bool must_be_removed = false;
  /// What the energy is known to lack, because the mesh could not be split any further.
  double unresolved = 0;

  bool confirms(double coarser_energy) const {
    // The change understates the error that is left, where the convergence is slow.
    const double energy = solution.energy.total();
    return !must_be_removed && std::max(unresolved, std::abs(energy - coarser_energy)) < energy_tolerance(energy) / 3;
  }
};

/// `problem_of` gives the problem on the mesh of a state.
Attempt converge_and_check(const std::function<Problem(const State&)>& problem_of, const Traits& traits, State& state) {
  if (traits.rough) fit_mesh(problem_of, state);
  const Problem problem = problem_of(state);
  const Contribution interaction = iterate(problem, state);
  require_bound(state.channels);
  Attempt attempt{make_solution(problem, state, interaction), confined_level(problem.mesh(), state.channels)};
  if (attempt.confined) return attempt;
  require_nodes(state.channels);

  Energies& energy = attempt.solution.energy;
  const Review review = problem.model.review({problem.coulomb, state.channels}, energy);
  energy += review.correction;
  attempt.doubt = review.doubt;
  attempt.unresolved = state.unresolved;
  if (state.earlier.descends || state.unresolved > 0)
    attempt.doubt = "the functional gives the orbitals corners, which can lie in many places";
  if (traits.smooth_potential > 0) {
    attempt.solution.remark = fmt::format(
        "the energy is a minimum among smooth local potentials only, with {:g} splines for each factor e of the radius "
        "(smooth_potential){}{}",
        traits.smooth_potential, review.remark.empty() ? "" : ". ", review.remark);
    attempt.doubt = "the energy has several minima among smooth potentials";
  }
  if (!interaction.scaling_derivative) return attempt;
  const double virial = std::abs(virial_sum(problem.mesh(), state.channels, problem.z, problem.background,
                                            energy.kinetic, *interaction.scaling_derivative) /
                                 energy.total());
  if (virial <= (traits.rough ? rough_virial_tolerance : virial_tolerance)) return attempt;
  if (attempt.doubt.empty()) attempt.doubt = fmt::format("the virial theorem is off by {:.0e} of the energy", virial);
  // The quadrature of a density functional spoils the theorem long before it spoils the energy.
  attempt.must_be_removed = !traits.semilocal || (traits.rough && virial > caught_corner);
  return attempt;
}

[[noreturn]] void refuse_confined(radial::QuantumNumbers level) {
  throw ConvergenceError(fmt::format("the {} level is not bound with this method: its tail reaches the end of the mesh",
                                     atom::shell_name(level.n, level.l)));
}

bool is_meta_gga(const Traits& traits) { return traits.rough || traits.smooth_potential > 0; }

/// No mesh has confirmed the energy, which has moved by `drift`. That is an error, unless it is a meta-GGA's and close
/// enough to be of use.
void say_what_was_reached(Attempt& attempt, const Traits& traits, double drift) {
  const double energy = attempt.solution.energy.total(), error = std::max(drift, attempt.unresolved);
  if (!is_meta_gga(traits))
    throw ConvergenceError(fmt::format(
        "the solution depends on the mesh: {}, and a finer mesh moved the energy by {:.0e} Ha", attempt.doubt, drift));
  if (!(error < useful_error * energy_tolerance(energy)))
    throw ConvergenceError(fmt::format(
        "the solution depends on the mesh: {}. The energy has reached {:.7g} Ha, but is uncertain by {:.0e} Ha",
        attempt.doubt, energy, 3 * error));
  if (error < energy_tolerance(energy) / 3) return;
  std::string& remark = attempt.solution.remark;
  remark += fmt::format("{}the energy is good only to about {:.0e} Ha on the meshes that were tried: {}",
                        remark.empty() ? "" : "\n", 3 * error, attempt.doubt);
}

Solution delivered(Solution solution, const Options& options) {
  if (!options.divided) gather(solution, options.team, options.team.size);
  return solution;
}

Attempt on_given_mesh(const CentralField& field, const Options& options) {
  const Calculation calculation(field.atom, options);
  State state = calculation.saved_state().value_or(calculation.first_state(field.mesh, field.screening));
  if (state.stage == Stage::survey) {
    iterate(calculation.problem(state, field.background), state);
    state = on_same_mesh(std::move(state));
  }
  const auto problem_of = [&](const State& on_mesh) {
    if (on_mesh.edges == field.mesh.edges()) return calculation.problem(on_mesh, field.background);
    return calculation.problem(on_mesh, field.mesh.interpolate(field.background, radial::Mesh(on_mesh.edges).r()));
  };
  Attempt attempt = converge_and_check(problem_of, traits_of(options), state);
  if (attempt.confined) refuse_confined(*attempt.confined);
  return attempt;
}

/// Goes on from the state until a mesh is long enough. If the iteration fails, it starts again in another way.
Attempt on_long_mesh(const Calculation& calculation, const Traits& traits, State& state) {
  const auto problem_of = [&](const State& on_mesh) { return calculation.problem(on_mesh); };
  std::optional<ConvergenceError> first_failure;
  for (;;) {
    const int next_start = state.earlier.failed_starts + 1;
    try {
      if (state.stage == Stage::survey) state = calculation.surveyed(std::move(state));
      Attempt attempt = converge_and_check(problem_of, traits, state);
      if (!attempt.confined) return attempt;
      if (++state.earlier.too_short > max_extensions) refuse_confined(*attempt.confined);
      state = calculation.on_adapted_mesh(std::move(state), attempt.solution.homo);
    } catch (const ConvergenceError& failure) {
      if (!first_failure) first_failure = failure;
      // A descent fails for what the functional is, and not for where it has started.
      if (next_start == calculation.starts() || state.earlier.descends) throw ConvergenceError(*first_failure);
      state = calculation.first_state(next_start);
    }
  }
}

}  // namespace

Solution solve_in_stages(const atom::Atom& atom, const Options& options) {
  const Calculation calculation(atom, options);
  State state = calculation.saved_state().value_or(calculation.first_state(0));
  const Traits traits = traits_of(options);
  for (;;) {
    Attempt attempt = on_long_mesh(calculation, traits, state);
    EarlierAttempts& earlier = state.earlier;
    if (attempt.doubt.empty() || attempt.confirms(earlier.energy))
      return delivered(std::move(attempt.solution), options);
    const double change = std::abs(attempt.solution.energy.total() - earlier.energy);
    if (std::isfinite(change)) earlier.drift += change;
    earlier.refinement *= refinement_step;
    const double finest = is_meta_gga(traits) ? max_meta_gga_refinement : max_refinement;
    if (earlier.refinement > std::min(finest, max_total_refinement / options.refinement)) {
      say_what_was_reached(attempt, traits, is_meta_gga(traits) ? earlier.drift : change);
      return delivered(std::move(attempt.solution), options);
    }
    earlier.steps = state.iteration;
    earlier.energy = attempt.solution.energy.total();
    state = calculation.on_adapted_mesh(std::move(state), attempt.solution.homo);
  }
}

Solution solve_in_stages(const CentralField& field, const Options& options) {
  Attempt attempt = on_given_mesh(field, options);
  if (!attempt.doubt.empty()) {
    const radial::Mesh fine(radial::Panels(field.mesh.edges(), 1).subdivided(2).edges());
    const auto on_fine = [&](const Array& values) { return field.mesh.interpolate(values, fine.r()); };
    const Attempt finer =
        on_given_mesh({field.atom, fine, on_fine(field.background), on_fine(field.screening)}, unsaved(options));
    // The promise of the virial theorem is made for atoms only.
    attempt.must_be_removed = false;
    if (!attempt.confirms(finer.solution.energy.total()))
      say_what_was_reached(attempt, traits_of(options),
                           std::abs(attempt.solution.energy.total() - finer.solution.energy.total()));
  }
  return delivered(std::move(attempt.solution), options);
}

Options unsaved(Options options) {
  options.restart.clear();
  if (options.on_iteration) {
    options.on_iteration = [report = options.on_iteration](const Iteration& iteration) {
      report({iteration.number, iteration.residual, [] { return std::vector<double>(); }});
    };
  }
  return options;
}

}  // namespace highz::scf
