#include "solution.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "highz/radial/banded.hpp"
#include "open_shells.hpp"

namespace highz::scf {
namespace {

/// The orbitals' quantum numbers and occupations, ordered by n, l and spin.
std::vector<Orbital> occupied_orbitals(const atom::Atom& atom, const Options& options, Spin spin) {
  const bool hund = uses_exact_exchange(options.method) && options.term == atom::Term::ground;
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

std::vector<atom::SlaterIntegral> open_shell_terms(const atom::Atom& atom, const std::vector<Orbital>& orbitals,
                                                   const Options& options, Spin spin) {
  if (!uses_exact_exchange(options.method)) return {};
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
  const Matrix& p = channel.states.p;
  Array each = overlaps(mesh, p, radial::kinetic_action(mesh, p));
  const Index first = channel.own().first;
  for (Index a = 0; a < p.cols(); ++a)
    each[a] +=
        (mesh.weights() * radial::centrifugal(mesh, channel.levels[first + a].l) * p.col(a).array().square()).sum();
  return (channel.occupation * channel.from_all(each)).sum();
}

}  // namespace

bool uses_exact_exchange(Method method) {
  return method == Method::oep || method == Method::kli || method == Method::hf;
}

Spin resolved_spin(const atom::Atom& atom, const Options& options) {
  const bool local_exchange = options.method == Method::oep || options.method == Method::kli;
  const bool hund = options.term == atom::Term::ground;
  return options.spin.value_or(local_exchange && hund && !atom.closed() ? Spin::polarized : Spin::restricted);
}

Channels empty_channels(const atom::Atom& atom, const Options& options) {
  const Spin spin = resolved_spin(atom, options);
  const std::vector<Orbital> orbitals = occupied_orbitals(atom, options, spin);
  // Hartree–Fock mixes the orbitals of each l.
  const Division division =
      divide(orbitals, options.team, options.method == Method::hf ? Cut::between_l : Cut::anywhere);
  return make_channels(orbitals, open_shell_terms(atom, orbitals, options, spin), spin, 0, division);
}

Solution make_solution(const System& system, const State& state, const Interaction& interaction) {
  const radial::Mesh& mesh = system.mesh();
  const Spin spin = state.channels.size() == 1 ? Spin::restricted : Spin::polarized;
  Solution solution{{.mesh = mesh, .orbitals = converged_orbitals(state.channels), .spin = spin}};
  solution.division = state.channels[0].division.starts;
  solution.atom = {static_cast<int>(system.z), configuration(solution.orbitals)};
  if (spin == Spin::restricted) {
    const std::vector<Orbital> spins = occupied_orbitals(solution.atom, system.options, spin);
    for (std::size_t a = 0; a < spins.size(); ++a)
      std::tie(solution.orbitals[a].up, solution.orbitals[a].down) = std::pair(spins[a].up, spins[a].down);
  }
  solution.open_shell_energy = open_shell_terms(solution.atom, solution.orbitals, system.options, spin);

  const Array charge = mesh.weights() * total_density(state.channels);
  solution.energy = {.nuclear = (charge * system.external).sum(),
                     .hartree = (charge * interaction.hartree).sum() / 2,
                     .exchange = interaction.exchange,
                     .correlation = interaction.correlation};
  for (const Channel& channel : state.channels) solution.energy.kinetic += kinetic_energy(mesh, channel);
  solution.homo = highest_level(state.channels);
  solution.iterations = state.iteration;
  solution.background_potential = system.background;
  solution.hartree_potential = interaction.hartree;
  for (Index s = 0; s < interaction.xc.cols(); ++s) {
    Array& potential = solution.xc_potential.emplace_back(interaction.xc.col(s));
    potential[0] = mesh.at_origin(potential);
  }
  return solution;
}

}  // namespace highz::scf
