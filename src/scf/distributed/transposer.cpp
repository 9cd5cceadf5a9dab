#include "scf/distributed/transposer.hpp"

#include <algorithm>
#include <utility>

namespace highz::scf {

using radial::block;

Transposer::Transposer(const radial::Mesh& mesh, const Channel& channel, const std::vector<int>& counts)
    : channel_(channel),
      team_(channel.division.team),
      root_weight_(mesh.weights().sqrt()),
      root_occupation_((channel.own(channel.occupation) / channel.spins).sqrt()),
      orbitals_(counts.size()),
      partial_(counts.size()) {
  for (int member = 0; member < team_.size; ++member) shares_.push_back(channel.share(member));
  for (const int count : counts)
    widths_.push_back(std::ranges::lower_bound(channel.levels, count, {}, &radial::QuantumNumbers::l) -
                      channel.levels.begin());
}

Channel::Range Transposer::columns(int member, Index element) const {
  const Index first = std::min(shares_[member].first, widths_[element]);
  return {first, std::min(shares_[member].end(), widths_[element]) - first};
}

void Transposer::fetch(const std::vector<Index>& elements) {
  Team::Mail mail;
  for (const Index e : elements) {
    Strips& strip = orbitals_[e] = {1, widths_[e]};
    const Index node = e * block + 1;
    const auto [first, count] = columns(team_.rank, e);
    for (Index a = 0; a < count; ++a)
      strip[0].col(first + a) = root_occupation_[a] * root_weight_.segment<block>(node) *
                                channel_.states.p.col(a).segment<block>(node).array();
    for (const int member : team_.others()) {
      const Channel::Range theirs = columns(member, e);
      mail.send(member, strip.at(0, first), block * count);
      mail.receive(member, strip.at(0, theirs.first), block * theirs.count);
    }
  }
  team_.deliver(mail);
  for (const Index e : elements) {
    partial_[e] = {1, widths_[e]};
    partial_[e][0].setZero();
  }
}

void Transposer::release(const std::vector<std::vector<Index>>& elements_of) {
  const std::vector<Index>& mine = elements_of[team_.rank];
  for (const Index e : mine) orbitals_[e] = {};
  // Made this late, it can take the room of those strips.
  if (action_.rows() == 0) action_.setZero(root_weight_.size(), root_occupation_.size());

  Team::Mail mail;
  std::vector<std::pair<Index, Strips>> received;
  for (const int member : team_.others()) {
    for (const Index e : mine) {
      const Channel::Range theirs = columns(member, e);
      mail.send(member, partial_[e].at(0, theirs.first), block * theirs.count);
    }
    for (const Index e : elements_of[member]) {
      const Index count = columns(team_.rank, e).count;
      mail.receive(member, received.emplace_back(e, Strips(1, count)).second.at(0), block * count);
    }
  }
  team_.deliver(mail);

  const auto add = [&](Index e, const auto& strip) {
    action_.middleRows<block>(e * block + 1).leftCols(strip.cols()).array() += strip;
  };
  for (const Index e : mine) {
    const auto [first, count] = columns(team_.rank, e);
    add(e, partial_[e][0].middleCols(first, count));
    partial_[e] = {};
  }
  for (auto& [e, strip] : received) add(e, strip[0]);
}

Matrix Transposer::action() && {
  const Array inverse = root_weight_.inverse();
  for (Index a = 0; a < action_.cols(); ++a) action_.col(a).array() *= 1 / root_occupation_[a] * inverse;
  return std::move(action_);
}

}  // namespace highz::scf
