#include "highz/radial/eigenstates.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "highz/core/error.hpp"
#include "highz/radial/banded.hpp"
#include "radial/bound_states.hpp"

namespace highz::radial {
namespace {

/// The iteration converges cubically: after a step by this angle the error is round-off.
constexpr double last_angle = 3e-6;
/// Smaller values of an orbital are set to zero, because products that underflow are slow.
constexpr double negligible = 1e-60;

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
  /// The highest of the first guesses at the levels; a state without a guess counts as zero.
  double highest_guess() const { return std::ranges::max(searches_, {}, &Search::shift).shift; }

  /// Stores the states, with walls at the ends of the window, and returns the highest level.
  double solve(Window window, Eigenstates& result) const {
    Batch x(lanes, window.nodes());
    Batch u(lanes, window.nodes());
    std::array<Search, lanes> searches = searches_;
    const auto v = window.of(v_);
    for (int lane = 0; lane < lanes; ++lane) {
      u.row(lane) = v + 0.5 * l_[lane] * (l_[lane] + 1) * window.of(mesh_.inverse_r()).square();
      if (searches[lane].shift_is_quotient) x.row(lane) = window.of(guess_.p.col(column(lane)));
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
    return energy.maxCoeff();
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
    if (team.takes(first / lanes)) StateBatch(mesh, v, states, guess, first).solve({0, mesh.elements()}, result);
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
    const auto walls = [&](double ceiling) {
      const Window window = window_below(mesh, v, batch.lowest_l(), ceiling);
      return batch.lowest_l() > lowest_l ? window : Window{0, window.end};
    };
    // The walls are first set for levels that may rise by a fifth of their depth.
    const double ceiling = 0.8 * std::min(batch.highest_guess(), 0.0);
    if (batch.solve(walls(ceiling), result) > ceiling && ceiling < 0) batch.solve(walls(0), result);
  }
  return result;
}

}  // namespace highz::radial
