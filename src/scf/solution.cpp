#include "scf/solution.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "scf/exchange/open_shells.hpp"
#include "scf/methods.hpp"

namespace highz::scf {
namespace {

/// The orbitals' quantum numbers and occupations, ordered by n, l and spin.
std::vector<Orbital> occupied_orbitals(const atom::Atom& atom, const Options& options, const Traits& traits,
                                       Spin spin) {
  const bool hund = traits.exact_exchange && options.term == atom::Term::ground;
  std::vector<Orbital> orbitals;
  for (const atom::Shell& shell : atom.shells) {
    if (spin == Spin::restricted) {
      const double up = hund ? shell.up() : shell.occupation / 2;
      orbitals.push_back({shell.n, shell.l, up, shell.occupation - up});
    } else {
      orbitals.push_back({shell.n, shell.l, shell.up(), 0});
      if (shell.down() > 0) orbitals.push_back({shell.n, shell.l, 0, shell.down()});
    }
  }
  return orbitals;
}

std::vector<atom::SlaterIntegral> open_shell_integrals(const atom::Atom& atom, const std::vector<Orbital>& orbitals,
                                                       const Options& options, const Traits& traits, Spin spin) {
  if (!traits.exact_exchange) return {};
  return spin == Spin::restricted ? atom::open_shell_energy(atom.shells, options.term)
                                  : self_interaction_correction(orbitals);
}

/// With the innermost lobe positive.
Array upright(const Array& p) {
  const double noticeable = 1e-4 * p.abs().maxCoeff();
  const double lobe = *std::find_if(p.begin(), p.end(), [&](double value) { return std::abs(value) > noticeable; });
  return lobe > 0 ? p : Array(-p);
}

/// Ordered by n, l and spin. Both spins share a restricted one equally.
std::vector<Orbital> converged_orbitals(const Channels& channels) {
  std::vector<Orbital> orbitals;
  for (const Channel& channel : channels) {
    const double up = channel.spins == 2 ? 0.5 : &channel == channels.data() ? 1 : 0;
    const Channel::Range own = channel.own();
    for (Index a = 0; a < channel.size(); ++a) {
      const double q = channel.occupation[a];
      if (q == 0) continue;
      orbitals.push_back({channel.levels[a].n, channel.levels[a].l, up * q, (1 - up) * q, channel.states.energy[a],
                          own.contains(a) ? upright(channel.states.p.col(a - own.first)) : Array()});
    }
  }
  std::ranges::stable_sort(orbitals, {}, [](const Orbital& orbital) { return std::pair(orbital.n, orbital.l); });
  return orbitals;
}

atom::Configuration configuration(const std::vector<Orbital>& orbitals) {
  atom::Configuration shells;
  for (const Orbital& orbital : orbitals) {
    if (shells.empty() || shells.back().n != orbital.n || shells.back().l != orbital.l)
      shells.push_back({orbital.n, orbital.l, 0});
    shells.back().occupation += orbital.occupation();
  }
  return shells;
}

double kinetic_energy(const radial::Mesh& mesh, const Channel& channel) {
  const Matrix action = hamiltonian_action(mesh, Array::Zero(mesh.size()), channel);
  return (channel.occupation * channel.projections(mesh, action)).sum();
}

}  // namespace

Channels empty_channels(const atom::Atom& atom, const Options& options, const Traits& traits) {
  const Spin spin = resolved_spin(atom, options, traits);
  const std::vector<Orbital> orbitals = occupied_orbitals(atom, options, traits, spin);
  // The iteration on orbitals mixes those of each l.
  const Division division = divide(orbitals, options.team, traits.nonlocal ? Cut::between_l : Cut::anywhere);
  return make_channels(orbitals, open_shell_integrals(atom, orbitals, options, traits, spin), spin, 0, division);
}

Energies total_energies(const Problem& problem, const Channels& channels, const Contribution& interaction) {
  Energies energy = interaction.energy;
  energy.nuclear += (problem.mesh().weights() * total_density(channels) * problem.external).sum();
  for (const Channel& channel : channels) energy.kinetic += kinetic_energy(problem.mesh(), channel);
  return energy;
}

Solution make_solution(const Problem& problem, const State& state, const Contribution& interaction) {
  const radial::Mesh& mesh = problem.mesh();
  const Traits traits = problem.model.traits();
  const Spin spin = state.channels.size() == 1 ? Spin::restricted : Spin::polarized;
  Solution solution{{.mesh = mesh, .orbitals = converged_orbitals(state.channels), .spin = spin}};
  solution.division = state.channels[0].division.starts;
  solution.atom = {static_cast<int>(problem.z), configuration(solution.orbitals)};
  if (spin == Spin::restricted) {
    const std::vector<Orbital> spins = occupied_orbitals(solution.atom, problem.options, traits, spin);
    for (std::size_t a = 0; a < spins.size(); ++a)
      std::tie(solution.orbitals[a].up, solution.orbitals[a].down) = std::pair(spins[a].up, spins[a].down);
  }
  solution.open_shell_energy = open_shell_integrals(solution.atom, solution.orbitals, problem.options, traits, spin);

  solution.energy = total_energies(problem, state.channels, interaction);
  solution.smooth_potential = traits.smooth_potential;
  solution.homo = highest_level(state.channels);
  solution.iterations = state.iteration;
  solution.background_potential = problem.background;
  solution.hartree_potential = interaction.hartree_potential;
  for (Index s = 0; !traits.nonlocal && s < interaction.xc_potential.cols(); ++s) {
    Array& potential = solution.xc_potential.emplace_back(interaction.xc_potential.col(s));
    potential[0] = mesh.at_origin(potential);
  }
  return solution;
}

}  // namespace highz::scf
