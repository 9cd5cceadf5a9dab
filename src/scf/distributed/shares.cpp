// The functions of Channel that know where its orbitals are.
#include <algorithm>

#include "scf/channel.hpp"

namespace highz::scf {

Channel::Range Channel::share(int member) const {
  const auto holder = [&](radial::QuantumNumbers level) { return division.holder(level); };
  const auto first = std::ranges::lower_bound(levels, member, {}, holder);
  return {first - levels.begin(), std::ranges::upper_bound(levels, member, {}, holder) - first};
}

Array Channel::from_all(const Array& own_values) const {
  Array values = Array::Zero(size());
  values.segment(own().first, own().count) = own_values;
  return total(values);
}

Matrix Channel::orbitals(const std::vector<Index>& wanted) const {
  Matrix p(states.p.rows(), wanted.size());
  if (wanted.empty()) return p;
  const auto columns_of = [&](int member) {
    const Index first = std::ranges::lower_bound(wanted, share(member).first) - wanted.begin();
    return Range{first, std::ranges::lower_bound(wanted, share(member).end()) - wanted.begin() - first};
  };
  const Range mine = columns_of(division.team.rank);
  for (Index i = mine.first; i < mine.end(); ++i) p.col(i) = states.p.col(wanted[i] - own().first);
  Team::Mail mail;
  for (const int member : division.team.others()) {
    const Range theirs = columns_of(member);
    mail.send(member, p.data() + mine.first * p.rows(), mine.count * p.rows());
    mail.receive(member, p.data() + theirs.first * p.rows(), theirs.count * p.rows());
  }
  division.team.deliver(mail);
  return p;
}

}  // namespace highz::scf
