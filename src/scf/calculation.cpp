#include "scf/calculation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "scf/atomic_mesh.hpp"
#include "scf/checks.hpp"
#include "scf/distributed/saved_state.hpp"
#include "scf/methods.hpp"
#include "scf/solution.hpp"
#include "scf/terms/hartree.hpp"
#include "scf/terms/kli.hpp"
#include "scf/thomas_fermi.hpp"

namespace highz::scf {
namespace {

/// The mesh is made for no level above this, in hartree. Hydrogen's level n = 200 is at −1.25e-5.
constexpr double shallowest_level = -1e-6;

/// Below this residual the orbitals change so little that their response is still a good preconditioner.
constexpr double settled = 0.1;
/// Below this one it serves even where it is nearly singular, and is inverted.
constexpr double well_settled = 1e-3;

// A local stand-in for the Fock operator barely holds the d shell of an anion. So the survey takes away this part of
// the repulsion of the extra charge. Its highest level is then too deep, by up to the factor that follows.
constexpr double anion_relief = 0.4;
constexpr double anion_overbinding = 8;

/// In the state's own potential, which lacks Contribution::final_constant.
double highest_outermost_level(const radial::Mesh& mesh, double z, const State& state) {
  double highest = -std::numeric_limits<double>::infinity();
  for (Index s = 0; s < state.potential.cols(); ++s) {
    const Channel& channel = state.channels[s];
    if (channel.size() == 0 || outermost_level(channel) == channel.homo()) continue;
    const Array levels =
        channel.states.kinetic + channel.means(mesh, state.potential.col(s).array() - z * mesh.inverse_r());
    highest = std::max(highest, (levels < 0).select(levels, highest).maxCoeff());
  }
  return highest;
}

State begin_proper(State from, const radial::Mesh& mesh, Matrix potential) {
  Matrix correction = Matrix::Zero(potential.rows(), potential.cols());
  return {{Stage::proper, from.iteration, from.earlier},
          mesh.edges(),
          std::move(from.channels),
          std::move(potential),
          std::move(correction)};
}

}  // namespace

Calculation::Calculation(const atom::Atom& atom, const Options& options)
    : atom_(atom), options_(options), model_(model_of(options, atom.electrons())), starts_(ways_to_start()) {}

std::vector<Calculation::Start> Calculation::ways_to_start() const {
  const Traits traits = model_.traits();
  // A response with many splines is costly, and the one of the survey's orbitals will do for a ground state.
  const bool costly_response = traits.splines_per_element > 0;
  std::vector<Start> starts{{1, costly_response ? std::numeric_limits<double>::infinity() : settled}};
  if (is_near_ground_state(first_filling())) starts.insert(starts.begin(), {1, starts[0].renew_response_above, false});
  // An anion that fails is not bound, however it starts.
  if (atom_.electrons() > atom_.z) return starts;
  if (costly_response) starts.push_back({1, well_settled});
  // Local exchange pulls an excited d or f electron inside its centrifugal barrier sooner than the Fock operator does,
  // and the iteration then falls into the wrong state, as for Ba⁺ 5f. Weaker exchange leaves it outside.
  if (traits.nonlocal) starts.insert(starts.end(), {{0.85, settled}, {0.75, settled}, {0, settled}});
  return starts;
}

atom::Atom Calculation::first_filling() const { return options_.aufbau ? near_ground_state(atom_) : atom_; }

std::optional<State> Calculation::saved_state() const {
  std::optional<State> saved = unpack(options_.restart, fingerprint());
  if (!saved) return saved;
  const bool on_orbitals = saved->stage == Stage::proper && model_.traits().nonlocal;
  return own_part(std::move(*saved), empty_channels(atom_, options_, model_.traits())[0].division, on_orbitals);
}

State Calculation::first_state(int start) const {
  const radial::Mesh coarse = survey_mesh(atom_);
  State state = first_state(coarse, thomas_fermi_potential(atom_, coarse.r(), starts_.at(start).overbind));
  if (options_.aufbau) state.channels = empty_channels(first_filling(), options_, model_.traits());
  state.earlier.failed_starts = start;
  return state;
}

State Calculation::first_state(const radial::Mesh& mesh, const Array& guess) const {
  Channels channels = empty_channels(atom_, options_, model_.traits());
  const Matrix zero = Matrix::Zero(mesh.size(), std::ssize(channels));
  Matrix potential = model_.terms().empty() ? zero : zero.colwise() + guess.matrix();
  return {{}, mesh.edges(), std::move(channels), std::move(potential), zero};
}

State Calculation::surveyed(State state) const {
  if (starts_.at(state.earlier.failed_starts).strength > 0)
    iterate(problem(state), state);
  else
    update_eigenstates(problem(state), state);
  require_bound(state.channels);
  const double highest = highest_level(state.channels) / (is_nonlocal_anion() ? anion_overbinding : 1);
  return on_adapted_mesh(std::move(state), highest);
}

State Calculation::on_adapted_mesh(State from, double highest) const {
  const radial::Mesh old(from.edges);
  if (model_.traits().exact_exchange) highest = std::max(highest, highest_outermost_level(old, atom_.z, from));
  const radial::Mesh mesh = adapted_mesh(atom_.z, old.r(), from.potential.col(0), std::min(highest, shallowest_level),
                                         options_.refinement * from.earlier.refinement);
  Matrix potential(mesh.size(), from.potential.cols());
  for (Index s = 0; s < potential.cols(); ++s) {
    potential.col(s) = resampled(old, from.potential.col(s), mesh.r());
    Matrix& p = from.channels[s].states.p;
    p = old.interpolate_columns(p, mesh.r().min(old.edges().back()));
  }
  return begin_proper(std::move(from), mesh, std::move(potential));
}

Problem Calculation::problem(const State& state, const Array& background) const {
  const radial::Mesh mesh(state.edges);
  const Array smooth = background.size() > 0 ? background : Array::Zero(mesh.size());
  const Start& start = starts_.at(state.earlier.failed_starts);
  const bool survey = state.stage == Stage::survey;
  const Traits traits = model_.traits();
  return {.options = options_,
          .model = survey ? survey_model(start) : model_,
          .fingerprint = fingerprint(),
          .z = static_cast<double>(atom_.z),
          .electrons = atom_.electrons(),
          .coulomb = {mesh, traits.exact_exchange || traits.ensemble_exchange ? 2 * max_l(state.channels) : 0},
          .background = smooth,
          .external = smooth - atom_.z * mesh.inverse_r(),
          .renew_response_above = survey ? settled : start.renew_response_above};
}

Model Calculation::survey_model(const Start& start) const {
  Model survey = model_.for_survey(start.strength);
  if (is_nonlocal_anion()) survey.add(std::make_shared<Hartree>(-anion_relief * (1 - atom_.z / atom_.electrons())));
  return survey;
}

/// A whole number that is exact as a double.
double Calculation::fingerprint() const {
  const Spin spin = resolved_spin(atom_, options_, model_.traits());
  std::string text = fmt::format("{} {} {} {} {} {} {} {}", atom_.z, atom::to_string(atom_.shells),
                                 static_cast<int>(options_.method), options_.xc, static_cast<int>(spin),
                                 static_cast<int>(options_.term), options_.aufbau, options_.refinement);
  if (options_.smooth_potential) text += fmt::format(" {}", *options_.smooth_potential);
  return static_cast<double>(std::hash<std::string>{}(text) >> 12U);
}

State on_same_mesh(State survey) {
  const radial::Mesh mesh(survey.edges);
  Matrix potential = survey.potential;
  return begin_proper(std::move(survey), mesh, std::move(potential));
}

}  // namespace highz::scf
