#include "scf/distributed/saved_state.hpp"

#include <numeric>

namespace highz::scf {
namespace {

bool is_divided(const State& state) { return state.channels.front().division.team.size > 1; }

Channels without_orbitals(const Channels& channels) {
  Channels levels;
  for (const Channel& channel : channels)
    levels.push_back({channel.spins, channel.levels, channel.occupation, channel.open_shell_energy,
                      radial::Eigenstates{channel.states.energy, channel.states.kinetic}});
  return levels;
}

}  // namespace

std::optional<State> common_part(const State& state, bool on_orbitals) {
  if (!is_divided(state)) return std::nullopt;
  State common{static_cast<const Progress&>(state),
               state.edges,
               without_orbitals(state.channels),
               state.potential,
               state.correction,
               without_orbitals(state.reference),
               state.reference_potential,
               on_orbitals ? std::vector<Trial>() : state.history};
  for (std::size_t s = 0; on_orbitals && s < state.channels.size(); ++s) {
    std::vector<Index> all(state.channels[s].size());
    std::iota(all.begin(), all.end(), 0);
    common.channels[s].states.p = state.channels[s].orbitals(all);
  }
  return common;
}

State own_part(State saved, const Division& division, bool on_orbitals) {
  if (on_orbitals && division.team.size > 1) saved.history.clear();
  for (Channels* channels : {&saved.channels, &saved.reference}) {
    for (Channel& channel : *channels) {
      channel.division = division;
      Matrix& p = channel.states.p;
      if (channel.has_orbitals()) p = p.middleCols(channel.own().first, channel.own().count).eval();
    }
  }
  return saved;
}

void free_reference_orbitals(State& state) {
  if (!is_divided(state)) return;
  for (Channel& channel : state.reference) channel.states.p.resize(0, 0);
}

}  // namespace highz::scf
