#include "highz/core/team.hpp"

#include <algorithm>
#include <numeric>

namespace highz {

std::vector<int> Team::others() const {
  std::vector<int> ranks;
  for (int member = 0; member < size; ++member)
    if (member != rank) ranks.push_back(member);
  return ranks;
}

void Team::deliver(const Mail& mail) const {
  if (size == 1) return;
  if (courier) return courier(mail);
  // One array has a stretch for every route, which only its sender fills.
  const auto route = [&](int from, int to) { return static_cast<std::size_t>(from) * size + to; };
  std::vector<double> lengths(route(size, 0));
  for (const auto& [to, values] : mail.outgoing) lengths[route(rank, to)] += static_cast<double>(values.size());
  add_up(lengths);
  std::vector<std::ptrdiff_t> next(lengths.size() + 1);
  std::partial_sum(lengths.begin(), lengths.end(), next.begin() + 1);
  std::vector<double> all(next.back());
  for (const auto& [to, values] : mail.outgoing) {
    std::ranges::copy(values, all.begin() + next[route(rank, to)]);
    next[route(rank, to)] += std::ssize(values);
  }
  add_up(all);
  for (const auto& [from, values] : mail.incoming) {
    std::copy_n(all.begin() + next[route(from, rank)], values.size(), values.begin());
    next[route(from, rank)] += std::ssize(values);
  }
}

}  // namespace highz
