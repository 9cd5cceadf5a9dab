#include "scf/iteration/descent.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <numeric>
#include <ranges>
#include <utility>

#include "highz/core/error.hpp"
#include "scf/iteration/orbital_steps.hpp"
#include "scf/solution.hpp"

namespace highz::scf {
namespace {

/// The steps that are remembered.
constexpr std::size_t descent_memory = 20;
/// The descent ends when its last few steps have gained less than this together, in hartree. The levels are then good
/// to about its square root. Less will do to judge a mesh.
constexpr double final_gain = 1e-13, trial_gain = 1e-10;
constexpr std::size_t last_steps = 5;
/// A step takes one or two. Many more mean that the energy has a kink or a step there.
constexpr std::size_t evaluations_per_step = 2;
/// No step changes the orbitals by more, in norm.
constexpr double longest_descent_step = 0.1;

/// Orthonormal orbitals, and what the model makes of them.
struct Position {
  Channels channels;
  Contribution interaction;
  std::vector<Matrix> fock;
  Vector gradient;
  double energy = 0;
};

class Descent {
 public:
  Descent(const Problem& problem, State& state, const Dielectric& dielectric)
      : problem_(problem), state_(state), dielectric_(dielectric) {
    std::vector<Matrix> metric;
    for (const Channel& channel : state.channels)
      metric.emplace_back(2 * problem.mesh().weights().matrix() * channel.own(channel.occupation).matrix().transpose());
    metric_ = in_one_vector(metric);
    here_ = at(orbitals_of(state.channels));
  }

  Position& position() { return here_; }
  /// Of the model.
  std::size_t evaluations() const { return evaluations_; }

  struct Step {
    double length, gain;
  };

  Step step() {
    state_.channels = here_.channels;
    Vector direction = quasi_newton_step();
    if (!(dot(direction, here_.gradient) < 0)) {
      memory_.clear();
      direction = quasi_newton_step();
    }
    direction *= std::min(1.0, longest_descent_step / std::sqrt(dot(direction, direction)));
    Position next = along(direction);
    Pair pair{orbitals_of(next.channels) - orbitals_of(here_.channels), next.gradient - here_.gradient};
    // The difference of two energies has too few digits.
    const Step step{std::sqrt(dot(pair.move, pair.move)), std::abs(dot(pair.move, here_.gradient + next.gradient)) / 2};
    pair.curvature = dot(pair.move, pair.change);
    if (pair.curvature > 0) memory_.push_back(std::move(pair));
    if (memory_.size() > descent_memory) memory_.pop_front();
    here_ = std::move(next);
    return step;
  }

 private:
  /// A step, the change of the gradient in it, and their product.
  struct Pair {
    Vector move, change;
    double curvature = 0;
  };

  /// 2 Σ q ⟨a|b⟩.
  double dot(const Vector& a, const Vector& b) const {
    return state_.channels[0].total(metric_.cwiseProduct(a).dot(b));
  }

  Position at(const Vector& orbitals) {
    ++evaluations_;
    Position position{state_.channels};
    set_orbitals(problem_.mesh(), position.channels, orbitals);
    position.interaction = problem_.model({problem_.coulomb, position.channels});
    position.energy = total_energies(problem_, position.channels, position.interaction).total();
    position.fock = fock_actions(problem_, position.channels, position.interaction);
    std::vector<Matrix> gradient;
    gradient.reserve(position.fock.size());
    for (std::size_t s = 0; s < position.fock.size(); ++s)
      gradient.push_back(energy_gradient(problem_.mesh(), position.channels[s], position.fock[s]));
    position.gradient = in_one_vector(gradient);
    return position;
  }

  /// The two loops of L-BFGS, around the step of the reference.
  Vector quasi_newton_step() const {
    Vector gradient = here_.gradient;
    std::vector<double> amounts;
    for (const Pair& pair : memory_ | std::views::reverse) {
      amounts.push_back(dot(pair.move, gradient) / pair.curvature);
      gradient -= amounts.back() * pair.change;
    }
    Vector step = in_one_vector(newton_steps(problem_, state_, dielectric_, by_channel(state_.channels, gradient)));
    for (const Pair& pair : memory_) {
      step -= (amounts.back() + dot(pair.change, step) / pair.curvature) * pair.move;
      amounts.pop_back();
    }
    return step;
  }

  /// A point on the line where the energy has not risen and the slope has flattened (Wolfe's conditions).
  Position along(const Vector& direction) {
    constexpr int most_trials = 10;
    constexpr double flattened = 0.9;
    // Round-off, and what lies in the tail, where the gradient is faded out.
    const double noise = 1e-11 + 1e-14 * std::abs(here_.energy);
    const double start = dot(direction, here_.gradient);
    const Vector orbitals = orbitals_of(here_.channels);
    double low = 0, low_slope = start, high = std::numeric_limits<double>::infinity(), length = 1;
    for (int trial = 1;; ++trial) {
      Position there = at(orbitals + length * direction);
      const double slope = dot(direction, there.gradient);
      const bool risen = !(there.energy < here_.energy + noise);
      if (trial == most_trials || (!risen && std::abs(slope) <= -flattened * start)) return there;
      if (risen || slope > 0) {
        high = length;
        length = std::lerp(low, high, slope > 0 ? std::clamp(low_slope / (low_slope - slope), 0.05, 0.9) : 0.3);
      } else {
        low = length;
        low_slope = slope;
        length = std::min(3 * length, (low + high) / 2);
      }
    }
  }

  const Problem& problem_;
  State& state_;
  const Dielectric& dielectric_;
  Vector metric_;
  std::size_t evaluations_ = 0;
  Position here_;
  std::deque<Pair> memory_;
};

}  // namespace

Contribution descend(const Problem& problem, State& state, const Dielectric& dielectric) {
  Descent descent(problem, state, dielectric);
  const auto most_steps = static_cast<std::size_t>(problem.options.max_iterations / (state.mesh_fits ? 1 : 3));
  std::vector<double> gains;
  const auto gain_of_last = [&](std::size_t steps) {
    return std::accumulate(gains.end() - static_cast<std::ptrdiff_t>(steps), gains.end(), 0.0);
  };
  for (;;) {
    const auto [length, gain] = descent.step();
    ++state.iteration;
    if (!std::isfinite(gain))
      throw ConvergenceError(fmt::format("the iteration diverged after {} steps", state.iteration));
    report_progress(problem, state, length);
    gains.push_back(gain);
    if (gains.size() >= last_steps && gain_of_last(last_steps) < (state.mesh_fits ? final_gain : trial_gain)) break;
    if (gains.size() < most_steps && descent.evaluations() < evaluations_per_step * most_steps) continue;
    // The energy is still creeping. What the second half of the steps has gained stands for what is left.
    if (state.mesh_fits) state.unresolved += gain_of_last((gains.size() + 1) / 2);
    break;
  }
  Position& last = descent.position();
  state.channels = std::move(last.channels);
  for (std::size_t s = 0; state.mesh_fits && s < last.fock.size(); ++s)
    make_canonical(problem.mesh(), state.channels[s], last.fock[s]);
  return std::move(last.interaction);
}

}  // namespace highz::scf
