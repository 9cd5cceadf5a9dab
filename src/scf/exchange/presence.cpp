#include "scf/exchange/presence.hpp"

#include <algorithm>

#include "highz/radial/kernels.hpp"

namespace highz::scf {
namespace {

using radial::block;

/// An orbital is absent where it is smaller than this: at its inner end as it is, and at its outer end beside the
/// other orbitals, since those decay too.
constexpr double absent_orbital = 1e-11;

double amplitude(const Eigen::Ref<const Vector>& values, Index element) {
  return values.segment<block>(element * block + 1).cwiseAbs().maxCoeff();
}

std::vector<int> present_angular_momenta(const radial::Mesh& mesh, const Channel& channel) {
  const Channel::Range own = channel.own();
  // The lowest l is never left out: a local potential is X/P, also where all orbitals are small.
  std::vector<int> counts(mesh.elements(), channel.levels.front().l + 1);
  Array starts(own.count);
  for (Index a = 0; a < own.count; ++a) {
    Index e = 0;
    while (e + 1 < mesh.elements() && amplitude(channel.states.p.col(a), e) <= absent_orbital) ++e;
    starts[a] = static_cast<double>(e);
  }
  starts = channel.from_all(starts);
  for (Index a = 0; a < channel.size(); ++a) {
    int& count = counts[static_cast<Index>(starts[a])];
    count = std::max(count, channel.levels[a].l + 1);
  }
  for (Index e = 1; e < mesh.elements(); ++e) counts[e] = std::max(counts[e], counts[e - 1]);
  return counts;
}

/// For every level, the last element on which it is present.
Array last_elements(const radial::Mesh& mesh, const Channel& channel) {
  const Vector all = channel.sum_of_squares(Array::Ones(channel.size())).sqrt();
  Array least(mesh.elements());
  for (Index e = 0; e < mesh.elements(); ++e) least[e] = absent_orbital * amplitude(all, e);
  Array last(channel.own().count);
  for (Index a = 0; a < last.size(); ++a) {
    Index e = mesh.elements() - 1;
    while (e > 0 && amplitude(channel.states.p.col(a), e) < least[e]) --e;
    last[a] = static_cast<double>(e);
  }
  return channel.from_all(last);
}

}  // namespace

Presence::Presence(const radial::Mesh& mesh, const Channel& channel, Reach reach)
    : counts_(present_angular_momenta(mesh, channel)), reaching_(mesh.elements(), channel.ranges()) {
  if (reach == Reach::everywhere) return;
  const Array last = last_elements(mesh, channel);
  for (Index e = 1; e < mesh.elements(); ++e) {
    std::vector<Channel::Range>& ranges = reaching_[e] = reaching_[e - 1];
    for (Channel::Range& range : ranges)
      while (range.count > 0 && last[range.first] < static_cast<double>(e)) range = {range.first + 1, range.count - 1};
    while (ranges.size() > 1 && ranges.back().count == 0) ranges.pop_back();
  }
}

std::span<const Channel::Range> Presence::in(Index inner, Index outer) const {
  return std::span(reaching_[outer]).first(std::min<std::size_t>(counts_[inner], reaching_[outer].size()));
}

}  // namespace highz::scf
