#include "scf/split_mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/radial/banded.hpp"
#include "scf/accuracy.hpp"
#include "scf/checks.hpp"
#include "scf/iteration/orbital_steps.hpp"
#include "scf/solution.hpp"

namespace highz::scf {
namespace {

/// The part of the tolerance that the estimate may reach. One halving shows only half of the error at a kink.
constexpr double accepted_error = 0.1;
/// Elements are split until those that are left have this part of the tolerance together.
constexpr double left_error = 0.03;
/// An element with this many times the tolerance is cut into four.
constexpr double gross_error = 300;
/// Each orbital is resolved to this part of its level, so that heavy atoms have as good a valence shell as light ones.
constexpr double level_precision = 1e-8;
/// If halving gains more than this, in hartree, the orbitals have collapsed into ripples. SCAN starts at 1e-5.
constexpr double largest_gain = 1e-2;
/// Five times what SCAN needs; and the width, as a part of the radius, at which round-off takes over.
constexpr Index most_elements = 250;
constexpr double narrowest_element = 1e-5;

/// The state on a mesh whose element e is cut into parts[e], ready for the iteration.
State on_split_mesh(const State& from, const std::vector<int>& parts) {
  const radial::Mesh old(from.edges);
  State state{{from.stage, from.iteration, from.earlier}, {0}, from.channels};
  state.earlier.steps = from.iteration;
  for (Index e = 0; e < old.elements(); ++e) {
    for (int i = 1; i < parts[e]; ++i) state.edges.push_back(old.edges()[e] + old.width(e) * i / parts[e]);
    state.edges.push_back(old.edges()[e + 1]);
  }
  const Array r = radial::Mesh(state.edges).r().min(old.edges().back());
  for (Channel& channel : state.channels) {
    channel.states.p = old.interpolate_columns(channel.states.p, r);
    channel.states.p.bottomRows(1).setZero();
  }
  state.reference_potential = state.potential = old.interpolate_columns(from.reference_potential, r);
  state.correction = 0 * state.potential;
  state.reference = from.reference;
  for (Channel& channel : state.reference) channel.states.p.resize(0, 0);
  return state;
}

/// What halving each element would gain.
struct Gains {
  double hartree = 0;
  /// Of each element, in units of the tolerance.
  Array relative;
};

/// `state` is on the mesh with all elements halved.
Gains gains_of_halving(const Problem& problem, const State& state, double tolerance) {
  const radial::Mesh& mesh = problem.mesh();
  constexpr Index span = Index{2} * radial::Mesh::order;
  radial::Batch walls = radial::Batch::Zero(radial::lanes, mesh.size());
  for (Index i = 0; i < mesh.size(); i += span) walls.col(i) = std::numeric_limits<double>::infinity();
  const radial::Resolvent inverse_kinetic(mesh, walls);

  Gains gains{.relative = Array::Zero(mesh.elements() / 2)};
  const std::vector<Matrix> all_defects = defects(problem, state.channels);
  for (std::size_t s = 0; s < all_defects.size(); ++s) {
    const Channel& channel = state.channels[s];
    const Array q = channel.own(channel.occupation);
    const Array allowed =
        (level_precision * channel.own(channel.states.energy).abs()).max(energy_tolerance(0)).min(tolerance);
    Matrix steps(mesh.size(), q.size());
    for (Index first = 0; first < q.size(); first += radial::lanes) {
      radial::Batch values = radial::to_batch(all_defects[s], first);
      inverse_kinetic.solve(values);
      radial::from_batch(values, steps, first);
    }
    for (Index a = 0; a < q.size(); ++a) {
      const Array gain = q[a] * mesh.weights() * steps.col(a).array() * all_defects[s].col(a).array();
      gains.hartree += gain.sum();
      for (Index e = 0; e < gains.relative.size(); ++e)
        gains.relative[e] += gain.segment(e * span, span).sum() / allowed[a];
    }
  }
  return {state.channels[0].total(gains.hartree), state.channels[0].total(gains.relative)};
}

/// Into how many parts each element is cut.
std::vector<int> parts_for(const Array& errors) {
  std::vector<Index> order(errors.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index e) { return errors[e]; });
  std::vector<int> parts(order.size());
  double sum = 0;
  for (const Index e : order) {
    sum += errors[e];
    parts[e] = sum < left_error ? 1 : errors[e] < gross_error ? 2 : 4;
  }
  return parts;
}

[[noreturn]] void refuse_rough(const radial::Mesh& mesh, const Channels& channels, Index element, double energy,
                               double gain) {
  const Index middle = element * radial::Mesh::order + radial::Mesh::order / 2;
  const double r = mesh.r()[middle];
  throw ConvergenceError(fmt::format(
      "no mesh resolves a minimum of the energy: ever finer ripples lower it, above all near r = {:.2g} bohr, where "
      "the "
      "density is {:.0e}. With {} elements it has reached {:.7g} Ha, and halving them would gain another {:.0e} Ha. "
      "The option smooth_potential can keep such ripples out",
      r, total_density(channels)[middle] / (4 * pi * r * r), mesh.elements(), energy, gain));
}

}  // namespace

void fit_mesh(const std::function<Problem(const State&)>& problem_of, State& state) {
  while (!state.mesh_fits) {
    const Problem problem = problem_of(state);
    const radial::Mesh& mesh = problem.mesh();
    const Contribution interaction = iterate_orbitals(problem, state);
    const double energy = total_energies(problem, state.channels, interaction).total();
    const State halved = on_split_mesh(state, std::vector<int>(mesh.elements(), 2));
    const Gains gains = gains_of_halving(problem_of(halved), halved, energy_tolerance(energy));
    Index worst = 0;
    gains.relative.maxCoeff(&worst);
    const bool fits = gains.relative.sum() < accepted_error;
    const bool exhausted = mesh.elements() > most_elements || state.iteration > 6 * problem.options.max_iterations ||
                           mesh.width(worst) < narrowest_element * std::max(mesh.edges()[worst + 1], mesh.edges()[1]);
    const bool ripples =
        state.earlier.descends && !(gains.hartree < std::max(largest_gain, 1e3 * energy_tolerance(energy)));
    if (ripples || (!fits && exhausted && gains.hartree > useful_error * energy_tolerance(energy)))
      refuse_rough(mesh, state.channels, worst, energy, gains.hartree);
    if (fits || exhausted) {
      state.mesh_fits = true;
      state.unresolved = fits ? 0 : gains.hartree;
      state.idle_steps = 0;
      return;
    }
    require_bound(state.channels);
    state = on_split_mesh(state, parts_for(gains.relative));
  }
}

}  // namespace highz::scf
