#include "highz/scf/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "atomic_mesh.hpp"
#include "highz/core/error.hpp"
#include "lowest_configuration.hpp"
#include "solution.hpp"

namespace highz::scf {
namespace {

std::optional<functionals::KohnShamFunctional> functional(const atom::Atom& atom, const Options& options) {
  const bool polarized = resolved_spin(atom, options) == Spin::polarized;
  switch (options.method) {
    case Method::lda:
      return {{"lda_x+lda_c_vwn", polarized}};
    case Method::lda_x:
      return {{"lda_x", polarized}};
    case Method::pbe:
      return {{"gga_x_pbe+gga_c_pbe", polarized}};
    case Method::libxc:
      return {{options.xc, polarized}};
    default:
      return std::nullopt;
  }
}

/// A whole number, exact as a double, that tells this problem from others.
double fingerprint(const atom::Atom& atom, const Options& options) {
  const std::string text =
      fmt::format("{} {} {} {} {} {} {} {}", atom.z, atom::to_string(atom.shells), static_cast<int>(options.method),
                  options.xc, static_cast<int>(resolved_spin(atom, options)), static_cast<int>(options.term),
                  options.aufbau, options.refinement);
  return static_cast<double>(std::hash<std::string>{}(text) >> 12U);
}

/// For the state's stage, on its mesh.
System system_of(const atom::Atom& atom, const Options& options, const State& state, const Array& background = {}) {
  const radial::Mesh mesh(state.edges);
  const Array smooth = background.size() > 0 ? background : Array::Zero(mesh.size());
  return {.options = options,
          .problem = fingerprint(atom, options),
          .z = static_cast<double>(atom.z),
          .electrons = atom.electrons(),
          .functional = functional(atom, options),
          .coulomb = {mesh, uses_exact_exchange(options.method) ? 2 * max_l(state.channels) : 0},
          .background = smooth,
          .external = smooth - atom.z * mesh.inverse_r()};
}

Solution run_exact_stage(const System& system, State& state) {
  const auto iterate = on_orbitals(system.options, state) ? iterate_orbitals : iterate_potential;
  const Interaction interaction = iterate(system, state);
  state.anchor.clear();
  state.history.clear();
  Solution solution = make_solution(system, state, interaction);
  if (!system.options.divided) gather(solution, system.options.team, system.options.team.size);
  return solution;
}

/// The beginning of a stage.
State starting_state(Stage stage, int iteration, const radial::Mesh& mesh, Channels channels, Matrix potential) {
  Matrix correction = Matrix::Zero(potential.rows(), potential.cols());
  return {stage, iteration, mesh.edges(), std::move(channels), std::move(potential), std::move(correction)};
}

State first_state(const atom::Atom& atom, const Options& options, const radial::Mesh& mesh, const Array& screening) {
  Channels channels = empty_channels(atom, options);
  if (std::optional<State> saved = unpack(options.restart, fingerprint(atom, options))) {
    const bool orbitals = on_orbitals(options, *saved);
    return own_part(std::move(*saved), channels[0].division, orbitals);
  }
  Matrix potential = screening.replicate(1, static_cast<Index>(channels.size()));
  if (options.method == Method::bare) potential.setZero();
  return starting_state(Stage::survey, 0, mesh, std::move(channels), std::move(potential));
}

/// The survey's result on the mesh that it calls for.
State refined_state(const atom::Atom& atom, const Options& options, State survey) {
  const radial::Mesh coarse(survey.edges);
  survey.anchor.clear();
  // The survey overbinds an anion for Hartree–Fock.
  const bool overbound = options.method == Method::hf && atom.electrons() > atom.z;
  const double highest = std::min(highest_level(survey.channels) / (overbound ? 8 : 1), -1e-4);
  const radial::Mesh mesh = adapted_mesh(atom.z, coarse.r(), survey.potential.col(0), highest, options.refinement);
  Matrix potential(mesh.size(), survey.potential.cols());
  for (Index s = 0; s < potential.cols(); ++s) {
    potential.col(s) = resampled(coarse, survey.potential.col(s), mesh.r());
    Matrix& p = survey.channels[s].states.p;
    p = coarse.interpolate_columns(p, mesh.r().min(coarse.edges().back()));
  }
  return starting_state(Stage::exact, survey.iteration, mesh, std::move(survey.channels), std::move(potential));
}

}  // namespace

void validate(const atom::Atom& atom, const Options& options) {
  if (atom.shells.empty()) throw InputError("there are no electrons");
  if (!(options.refinement >= 0.5 && options.refinement <= 8))
    throw InputError(fmt::format("the mesh refinement {} is outside 0.5 to 8", options.refinement));
  if (options.term == atom::Term::average && (!uses_exact_exchange(options.method) || options.spin == Spin::polarized))
    throw InputError("the configuration average needs restricted spin and the method hf, oep or kli");
  functional(atom, options);
}

Solution solve(const atom::Atom& atom, const Options& options) {
  validate(atom, options);
  if (options.aufbau && !functional(atom, options)) return lowest_configuration(atom, options);
  const radial::Mesh coarse = survey_mesh(atom);
  State state = first_state(atom, options, coarse, thomas_fermi_screening(atom, coarse.r()));
  if (state.stage == Stage::survey) {
    iterate_potential(system_of(atom, options, state), state);
    require_bound(state.channels);
    state = refined_state(atom, options, std::move(state));
  }
  Solution solution = run_exact_stage(system_of(atom, options, state), state);
  // A tail that has not fallen by e⁻¹⁰ at the end of the mesh belongs to a state of the box.
  require_bound(state.channels, -50 / (state.edges.back() * state.edges.back()));
  return solution;
}

Solution solve(const CentralField& field, const Options& options) {
  validate(field.atom, options);
  if (options.aufbau && !functional(field.atom, options))
    throw InputError("in a general central field, aufbau filling needs an LDA or a GGA");
  State state = first_state(field.atom, options, field.mesh, field.screening);
  if (state.stage == Stage::survey) {
    iterate_potential(system_of(field.atom, options, state, field.background), state);
    state = starting_state(Stage::exact, state.iteration, field.mesh, std::move(state.channels), state.potential);
  }
  Solution solution = run_exact_stage(system_of(field.atom, options, state, field.background), state);
  require_bound(state.channels);
  return solution;
}

}  // namespace highz::scf
