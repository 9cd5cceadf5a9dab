// The minimisation of the energy among smooth local potentials, for a model that has no minimum otherwise:
//
//     v = v_0 + Σ c_m B_m,    ∂E/∂c_m = ∫ B_m δn dr.
//
// v_0 is the self-consistent potential of the terms' stand-ins. The splines B_m do not depend on the mesh, and so
// neither does the result. δn is the change of the density that the defects (F − ε_a) P_a would cause, as in the OEP.
// The steps are those of Broyden, Fletcher, Goldfarb and Shanno, and begin with the curvature −χ + χ f_H χ of the
// response χ.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/core/linear_algebra.hpp"
#include "highz/radial/banded.hpp"
#include "highz/radial/splines.hpp"
#include "scf/accuracy.hpp"
#include "scf/iteration/iteration.hpp"
#include "scf/solution.hpp"

namespace highz::scf {
namespace {

constexpr int spline_degree = 5;
/// The splines go on for one interval beyond the point where the radial density of their spin falls below this.
constexpr double outermost_density = 1e-5;
/// ½ this times Σ c², in hartree, keeps the splines at zero that the energy hardly depends on. It is left out of the
/// result.
constexpr double spline_penalty = 3e-5;
/// The round-off of the energy, as a part of it.
constexpr double energy_round_off = 1e-13;
/// The minimisation ends when a step would gain less than this, in hartree. If it has made no progress for some steps,
/// or the energy does not follow its gradient, this part of the tolerance will do.
constexpr double negligible_gain = 1e-13, harmless_gain = 0.03;
constexpr int spline_patience = 10;

/// The splines of one spin, each scaled to about 1/r so that all have a like effect on the energy.
struct Splines {
  Matrix basis;
  /// Their sum before the scaling: 1 where there are electrons, and 0 far outside.
  Array plateau;
};

Splines smooth_splines(const Problem& problem, const Channel& channel) {
  const radial::Mesh& mesh = problem.mesh();
  if (!(channel.occupation > 0).any()) return {Matrix(mesh.size(), 0), Array::Zero(mesh.size())};
  // Without a nucleus there is no scale but the Fermi wavelength of a metal, a few bohr.
  const Array x = problem.z > 0 ? Array((2 * problem.z * mesh.r()).log1p()) : Array(mesh.r() / 3);
  const Array n = channel.density();
  const double threshold = outermost_density * std::min(1.0, n.maxCoeff());
  Index last = mesh.size() - 3;
  while (n[last] < threshold) --last;
  const double end = std::lerp(x[last], x[last + 1], std::log(threshold / n[last]) / std::log(n[last + 1] / n[last]));
  const double step = 1 / problem.model.traits().smooth_potential;
  std::vector<double> breakpoints{0};
  while (breakpoints.back() < std::min(end, x[last + 1]) + step)
    breakpoints.push_back(step * static_cast<double>(breakpoints.size()));
  Splines splines{radial::vanishing_splines(breakpoints, spline_degree, x)};
  splines.plateau = splines.basis.rowwise().sum();
  constexpr Index before_origin = spline_degree / 2;
  for (Index m = 0; problem.z > 0 && m < splines.basis.cols(); ++m)
    splines.basis.col(m) *= 2 * problem.z * std::exp(-step * std::max(0.0, static_cast<double>(m - before_origin)));
  return splines;
}

/// The orbitals of one potential, and what the model makes of them.
struct Candidate {
  Vector coefficients;
  Matrix potential;
  Channels channels;
  Contribution interaction = {};
  double energy = 0;
  Vector gradient = {};
  /// For each channel, ⟨F⟩ − ε of the highest level.
  std::vector<double> homo_defect = {};
};

class SplineSearch {
 public:
  /// The state holds the eigenstates of v_0.
  SplineSearch(const Problem& problem, const State& state) : problem_(problem), base_(state.potential) {
    for (const Channel& channel : state.channels) {
      splines_.push_back(smooth_splines(problem, channel));
      first_.push_back(size_);
      size_ += splines_.back().basis.cols();
    }
  }

  Index size() const { return size_; }

  Candidate at(const Vector& coefficients, const Channels& guess) const {
    Candidate candidate{coefficients, base_, guess};
    for (std::size_t s = 0; s < splines_.size(); ++s)
      candidate.potential.col(static_cast<Index>(s)) +=
          splines_[s].basis * coefficients.segment(first_[s], splines_[s].basis.cols());
    evaluate(candidate);
    return candidate;
  }

  /// The energy does not fix the constant of the potential. Janak's theorem does: the highest level is ∂E/∂q = ⟨F⟩.
  void fix_constant(Candidate& candidate) const {
    for (std::size_t s = 0; s < splines_.size(); ++s)
      candidate.potential.col(static_cast<Index>(s)).array() += candidate.homo_defect[s] * splines_[s].plateau;
    evaluate(candidate);
  }

  /// The second derivatives of the energy without exchange and correlation.
  Matrix curvature(const Candidate& candidate) const {
    const radial::Mesh& mesh = problem_.mesh();
    Matrix density(mesh.size(), size_), induced(mesh.size(), size_);
    Matrix curvature = spline_penalty * Matrix::Identity(size_, size_);
    for (std::size_t s = 0; s < splines_.size(); ++s) {
      const Channel& channel = candidate.channels[s];
      const Matrix& basis = splines_[s].basis;
      const Array v = problem_.external + candidate.potential.col(static_cast<Index>(s)).array();
      for (Index m = 0; m < basis.cols(); ++m) {
        density.col(first_[s] + m) = density_shift(mesh, v, channel, basis.col(m), 0 * channel.states.p);
        induced.col(first_[s] + m) = problem_.coulomb.potential(0, density.col(first_[s] + m));
      }
      curvature.block(first_[s], first_[s], basis.cols(), basis.cols()) -=
          radial::overlap_matrix(mesh, basis, density.middleCols(first_[s], basis.cols()));
    }
    return curvature + radial::overlap_matrix(mesh, density, induced);
  }

 private:
  void evaluate(Candidate& candidate) const {
    const radial::Mesh& mesh = problem_.mesh();
    const auto potential = [&](Index s) -> Array { return problem_.external + candidate.potential.col(s).array(); };
    for (Index s = 0; s < base_.cols(); ++s) find_eigenstates(mesh, potential(s), candidate.channels[s]);
    const Contribution& given = candidate.interaction = problem_.model({problem_.coulomb, candidate.channels});
    candidate.energy = total_energies(problem_, candidate.channels, given).total() +
                       spline_penalty / 2 * candidate.coefficients.squaredNorm();
    candidate.gradient = spline_penalty * candidate.coefficients;
    candidate.homo_defect.assign(splines_.size(), 0);
    for (Index s = 0; s < base_.cols(); ++s) {
      const Channel& channel = candidate.channels[s];
      const Matrix& basis = splines_[s].basis;
      if (basis.cols() == 0) continue;
      const Array missing = given.hartree_potential + (given.xc_potential.col(s) - candidate.potential.col(s)).array();
      const Matrix action = given.action.empty() ? Matrix(0 * channel.states.p) : given.action[s];
      const Array shift = density_shift(mesh, potential(s), channel, missing, -action);
      candidate.gradient.segment(first_[s], basis.cols()) += basis.transpose() * (mesh.weights() * shift).matrix();
      candidate.homo_defect[s] = (channel.means(mesh, missing) + channel.projections(mesh, action))[channel.homo()];
    }
  }

  const Problem& problem_;
  Matrix base_;
  std::vector<Splines> splines_;
  /// Where the coefficients of each spin begin, and how many there are in all.
  std::vector<Index> first_;
  Index size_ = 0;
};

/// The first point along a step, shortened as often as it takes, at which the energy has fallen.
std::optional<Candidate> downhill(const SplineSearch& search, const Candidate& from, Vector step) {
  constexpr int most_shortenings = 20;
  // No step changes r v by more than about this charge. The ill-determined splines would otherwise leap to another
  // valley.
  constexpr double longest_step = 0.2;
  step *= std::min(1.0, longest_step / step.cwiseAbs().maxCoeff());
  for (int i = 0; i < most_shortenings; ++i) {
    Candidate next = search.at(from.coefficients + step, from.channels);
    const double slope = from.gradient.dot(step), rise = next.energy - from.energy;
    if (rise <= 1e-4 * slope + energy_round_off * std::abs(from.energy)) return next;
    // The minimum of the parabola through both energies.
    step *= std::clamp(-slope / (2 * (rise - slope)), 0.1, 0.5);
  }
  return std::nullopt;
}

/// Says what the failed minimisation has run into. `start` is where it began.
[[noreturn]] void refuse_unsettled(const Problem& problem, const Candidate& start, const Candidate& last) {
  // A pole of the formula shows in its integral.
  problem.model.review({problem.coulomb, last.channels}, {.kinetic = start.energy});
  Index worst = 0;
  const Array change = (last.potential - start.potential).cwiseAbs().rowwise().maxCoeff();
  (problem.mesh().r() * change * total_density(last.channels).sqrt()).maxCoeff(&worst);
  throw ConvergenceError(fmt::format(
      "the energy does not settle even among smooth potentials: it has fallen by {:.0e} Ha to {:.7g} Ha, with the "
      "potential changing most near r = {:.2g} bohr",
      start.energy - last.energy, last.energy, problem.mesh().r()[worst]));
}

}  // namespace

Contribution iterate_splines(const Problem& problem, State& state) {
  Problem stand_ins = problem;
  stand_ins.model = problem.model.for_survey(1);
  iterate_potential(stand_ins, state);

  const SplineSearch search(problem, state);
  const Candidate start = search.at(Vector::Zero(search.size()), state.channels);
  Candidate best = start;
  Matrix inverse = solve_linear(search.curvature(best), Matrix::Identity(search.size(), search.size()));
  for (int steps = 0, idle = 0;; ++steps, ++state.iteration) {
    const Vector step = -inverse * best.gradient;
    const double gain = std::abs(step.dot(best.gradient));
    const bool good_enough = gain < harmless_gain * energy_tolerance(0);
    if (gain < negligible_gain || (good_enough && idle >= spline_patience)) break;
    std::optional<Candidate> found =
        steps < 2 * problem.options.max_iterations ? downhill(search, best, step) : std::nullopt;
    if (!found && good_enough) break;
    if (!found) refuse_unsettled(problem, start, best);
    Candidate& next = *found;
    idle = good_enough ? idle + 1 : 0;
    const Vector moved = next.coefficients - best.coefficients, change = next.gradient - best.gradient;
    if (const double curvature = moved.dot(change); curvature > 0) {
      const Matrix projector = Matrix::Identity(search.size(), search.size()) - moved * change.transpose() / curvature;
      inverse = projector * inverse * projector.transpose() + moved * moved.transpose() / curvature;
    }
    best = std::move(next);
    report_progress(problem, state, std::sqrt(gain));
  }
  search.fix_constant(best);
  state.channels = std::move(best.channels);
  state.potential = best.potential;
  return {.energy = best.interaction.energy,
          .hartree_potential = best.interaction.hartree_potential,
          .xc_potential = best.potential.colwise() - best.interaction.hartree_potential.matrix()};
}

}  // namespace highz::scf
