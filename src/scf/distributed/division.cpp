#include "scf/distributed/division.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

#include "highz/radial/kernels.hpp"

namespace highz::scf {

int Division::holder(radial::QuantumNumbers level) const {
  const auto order = [](radial::QuantumNumbers a) { return std::pair(a.l, a.n); };
  return static_cast<int>(std::ranges::upper_bound(starts, order(level), {}, order) - starts.begin());
}

Division divide(const std::vector<Orbital>& orbitals, const Team& team, Cut cut) {
  if (team.size == 1) return {team};
  std::set<std::pair<int, int>> levels;
  for (const Orbital& orbital : orbitals) levels.emplace(orbital.l, orbital.n);
  // The levels at which a member may begin, each with the number before it. Whole batches leave no lane idle.
  std::vector<std::pair<Index, radial::QuantumNumbers>> cuts;
  Index before = 0;
  int last_l = -1;
  for (const auto& [l, n] : levels) {
    if (cut == Cut::between_l ? l > last_l : before % radial::lanes == 0) cuts.push_back({before, {n, l}});
    last_l = l;
    ++before;
  }
  cuts.push_back({before, {last_l + 2, last_l + 1}});

  Division division{team};
  for (int member = 1; member < team.size; ++member) {
    const auto miss = [&](const auto& at) { return std::abs(at.first * team.size - before * member); };
    division.starts.push_back(std::ranges::min(cuts, {}, miss).second);
  }
  return division;
}

Division division_of(const Wavefunction& wavefunction, const Team& team) {
  if (std::ssize(wavefunction.division) != team.size - 1)
    throw std::invalid_argument("a divided wave function needs the team that solved for it");
  return {team, wavefunction.division};
}

void gather(Wavefunction& wavefunction, const Team& team, int receivers) {
  if (wavefunction.division.empty()) return;
  const Division division = division_of(wavefunction, team);
  const Index nodes = wavefunction.mesh.size();
  Team::Mail mail;
  for (Orbital& orbital : wavefunction.orbitals) {
    if (division.holds(orbital)) {
      for (int member = 0; member < receivers; ++member)
        if (member != team.rank) mail.send(member, orbital.p.data(), nodes);
    } else if (team.rank < receivers) {
      orbital.p.resize(nodes);
      mail.receive(division.holder({orbital.n, orbital.l}), orbital.p.data(), nodes);
    }
  }
  team.deliver(mail);
  if (team.rank < receivers) wavefunction.division.clear();
}

void gather_on_first(Wavefunction& wavefunction, const Team& team) { gather(wavefunction, team, 1); }

}  // namespace highz::scf
