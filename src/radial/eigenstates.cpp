#include "highz/radial/eigenstates.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "highz/core/error.hpp"
#include "highz/radial/banded.hpp"
#include "radial/bound_states.hpp"

namespace highz::radial {
namespace {

/// The iteration converges cubically: after a step by this angle the error is round-off.
constexpr double last_angle = 3e-6;
/// Smaller values of an orbital are set to zero, because products that underflow are slow.
constexpr double negligible = 1e-60;

/// Only a level above this, in hartree, can have others outside its centrifugal barrier.
constexpr double deepest_outer_well = -0.1;
/// The walls of a level settle in two or three passes, unless it is at the top of its barrier.
constexpr int most_wall_passes = 4;

/// The search for one eigenvalue.
struct Search {
  Index nodes = 0;
  double lower = -1e13;
  double upper = 1e13;
  double shift = 0;
  bool shift_is_quotient = false;
  bool done = false;

  /// Levels crowd towards zero and spread over many orders of magnitude, so bisect in the logarithm.
  void bisect() {
    constexpr double unit = 1e-3;
    shift = unit * std::sinh((std::asinh(lower / unit) + std::asinh(upper / unit)) / 2);
    shift_is_quotient = false;
  }

  /// A step of inverse iteration found `below` eigenvalues under the shift, turned the vector by `angle`, and gave it
  /// the Rayleigh quotient shift + offset. Returns whether the vector is on its way to the right state.
  bool update(Index below, double offset, double angle) {
    (below > nodes ? upper : lower) = shift;
    const bool on_target = below == (offset > 0 ? nodes : nodes + 1);
    done = on_target && shift_is_quotient && angle < last_angle;
    if (done || (on_target && angle < 0.7 && shift + offset >= lower && shift + offset <= upper)) {
      shift += offset;
      shift_is_quotient = true;
    } else {
      bisect();
    }
    return on_target;
  }
};

/// A vector that no state is orthogonal to, of norm about 1.
Array generic_vector(const Mesh& mesh, Window window) {
  Array vector(window.nodes());
  for (Index i = 0; i < vector.size(); ++i) vector[i] = static_cast<double>(i * i * 7919 % 1009) / 1009 - 0.3;
  return 3 * vector / (window.of(mesh.weights()) * vector.size()).sqrt();
}

/// Turns x into the eigenvectors in the potentials u, and returns the eigenvalues.
PerLane iterate(const Mesh& mesh, Window window, const Batch& u, std::array<Search, lanes> searches, Batch& x) {
  const auto product = [&](const Batch& a, const Batch& b) { return overlap(mesh, a, b, window.first); };
  PerLane shifts;
  Batch y(lanes, x.cols());
  Batch turn(lanes, x.cols());
  for (int pass = 0; pass < 200; ++pass) {
    for (int lane = 0; lane < lanes; ++lane) shifts[lane] = searches[lane].shift;
    if (std::ranges::all_of(searches, &Search::done)) return shifts;
    for (Index i = 0; i < y.cols(); ++i) y.col(i) = u.col(i) - shifts;
    const Resolvent resolvent(mesh, y, window.first);
    y = x;
    resolvent.solve(y);
    const PerLane length = product(y, y).sqrt();
    const PerLane cosine = product(x, y) / length;
    const PerLane scale = cosine.sign() / length;
    for (Index i = 0; i < y.cols(); ++i) {
      y.col(i) *= scale;
      turn.col(i) = y.col(i) - x.col(i);
    }
    const PerLane angle = product(turn, turn).sqrt();
    const auto below = resolvent.negative_eigenvalues();
    x.swap(y);
    for (int lane = 0; lane < lanes; ++lane) {
      Search& search = searches[lane];
      if (search.done || !std::isfinite(angle[lane])) {
        x.row(lane) = y.row(lane);
        if (!search.done) search.shift += 1e-13 * (std::abs(search.shift) + 1e-3);  // a pivot was exactly zero
      } else if (!search.update(below[lane], cosine[lane] / length[lane], angle[lane]) && angle[lane] < 0.1) {
        const Array mixed = x.row(lane).transpose() + generic_vector(mesh, window);
        x.row(lane) = mixed / std::sqrt((window.of(mesh.weights()) * mixed.square()).sum());
      }
    }
  }
  throw ConvergenceError("no eigenstate with the required number of nodes was found");
}

using LaneNodes = Eigen::Array<Index, lanes, 1>;

/// The states that are solved for side by side.
class StateBatch {
 public:
  StateBatch(const Mesh& mesh, const Array& v, const std::vector<QuantumNumbers>& states, const Eigenstates& guess,
             Index first)
      : mesh_(mesh), v_(v), guess_(guess), first_(first), filled_(std::min<Index>(lanes, std::ssize(states) - first)) {
    const bool guessed = guess.p.cols() == std::ssize(states) && guess.p.rows() == mesh.size();
    for (int lane = 0; lane < lanes; ++lane) {
      const Index a = column(lane);
      l_[lane] = states[a].l;
      searches_[lane].nodes = states[a].n - states[a].l - 1;
      if (lane >= filled_) searches_[lane] = searches_[lane - 1];
      if (!guessed || lane >= filled_) continue;
      const auto density = mesh.weights() * guess.p.col(a).array().square();
      const double norm = density.sum();
      if (norm == 0) continue;
      searches_[lane].shift = guess.kinetic[a] + (density * v).sum() / norm;
      searches_[lane].shift_is_quotient = true;
    }
  }

  int lowest_l() const { return std::ranges::min(l_); }
  /// The first guesses at the levels; a state without one has zero.
  PerLane guesses() const {
    return PerLane::NullaryExpr([&](Index lane) { return searches_[lane].shift; });
  }

  LaneNodes no_walls() const { return LaneNodes::Constant(mesh_.size() - 1); }

  /// The barrier_wall of each level that was guessed to be inside it. Without a guess, a level above zero is.
  LaneNodes barrier_walls(const PerLane& levels) const {
    LaneNodes walls = no_walls();
    for (int lane = 0; lane < lanes; ++lane) {
      const bool guessed = searches_[lane].shift_is_quotient;
      if (levels[lane] <= (guessed ? deepest_outer_well : 0)) continue;
      const Index wall = barrier_wall(mesh_, v_, l_[lane], levels[lane]);
      Index peak = 0;
      if (guessed) guess_.p.col(column(lane)).cwiseAbs().maxCoeff(&peak);
      if (peak < wall) walls[lane] = wall;
    }
    return walls;
  }

  /// Stores the states and returns their levels. They vanish at the ends of the window, and from their walls on.
  PerLane solve(Window window, const LaneNodes& walls, Eigenstates& result) const {
    Batch x(lanes, window.nodes());
    Batch u(lanes, window.nodes());
    std::array<Search, lanes> searches = searches_;
    const auto v = window.of(v_);
    for (int lane = 0; lane < lanes; ++lane) {
      u.row(lane) = v + 0.5 * l_[lane] * (l_[lane] + 1) * window.of(mesh_.inverse_r()).square();
      if (searches[lane].shift_is_quotient) x.row(lane) = window.of(guess_.p.col(column(lane)));
      const Index beyond = std::max<Index>(window.end * block + 1 - walls[lane], 0);
      u.row(lane).tail(beyond) = std::numeric_limits<double>::infinity();
      x.row(lane).tail(beyond) = 0;
      // A guess that lies outside the walls is none.
      if (searches[lane].shift_is_quotient && !x.row(lane).isZero(1e-3)) continue;
      x.row(lane) = generic_vector(mesh_, window);
      searches[lane].shift_is_quotient = false;
    }
    const PerLane scale = overlap(mesh_, x, x, window.first).rsqrt();
    for (Index i = 0; i < x.cols(); ++i) x.col(i) *= scale;
    const PerLane energy = iterate(mesh_, window, u, searches, x);
    for (int lane = 0; lane < filled_; ++lane) {
      auto p = result.p.col(first_ + lane).setZero().segment(window.first * block, window.nodes()).array();
      p = (x.row(lane).abs() < negligible).select(0.0, x.row(lane)).transpose();
      result.energy[first_ + lane] = energy[lane];
      result.kinetic[first_ + lane] = energy[lane] - (window.of(mesh_.weights()) * v * p.square()).sum();
    }
    return energy;
  }

 private:
  /// The last state fills up the lanes that are left.
  Index column(int lane) const { return first_ + std::min<Index>(lane, filled_ - 1); }

  const Mesh& mesh_;
  const Array& v_;
  const Eigenstates& guess_;
  Index first_, filled_;
  std::array<int, lanes> l_{};
  std::array<Search, lanes> searches_;
};

}  // namespace

Eigenstates eigenstates(const Mesh& mesh, const Array& v, const std::vector<QuantumNumbers>& states,
                        const Eigenstates& guess, const Team& team) {
  const auto count = static_cast<Index>(states.size());
  Eigenstates result{Array::Zero(count), Array::Zero(count), Matrix::Zero(mesh.size(), count)};
  for (Index first = 0; first < count; first += lanes)
    if (team.takes(first / lanes)) {
      const StateBatch batch(mesh, v, states, guess, first);
      batch.solve({0, mesh.elements()}, batch.no_walls(), result);
    }
  team.add_up(result.energy);
  team.add_up(result.kinetic);
  team.add_up(result.p);
  return result;
}

Eigenstates bound_states(const Mesh& mesh, const Array& v, const std::vector<QuantumNumbers>& states,
                         const Eigenstates& guess, int lowest_l) {
  const auto count = static_cast<Index>(states.size());
  Eigenstates result{Array(count), Array(count), Matrix(mesh.size(), count)};
  for (Index first = 0; first < count; first += lanes) {
    const StateBatch batch(mesh, v, states, guess, first);
    // The window is first made for levels that rise by up to a fifth of their depth.
    double ceiling = 0.8 * std::min(batch.guesses().maxCoeff(), 0.0);
    LaneNodes walls = batch.barrier_walls(batch.guesses());
    for (int pass = 0; pass < most_wall_passes; ++pass) {
      Window window = window_below(mesh, v, batch.lowest_l(), ceiling);
      if (batch.lowest_l() == lowest_l) window.first = 0;
      const PerLane levels = batch.solve(window, walls, result);
      // A level that is not where it was guessed needs other walls. If those move by a few nodes, it is the same.
      const LaneNodes better = batch.barrier_walls(levels);
      const bool too_high = ceiling < 0 && levels.maxCoeff() > ceiling;
      if (!too_high && ((better - walls).abs() <= block / 4).all()) break;
      if (too_high) ceiling = 0;
      walls = better;
    }
  }
  return result;
}

}  // namespace highz::radial
