// A Team of threads, which shares a calculation as ranks do.
#pragma once

#include <algorithm>
#include <barrier>
#include <cstdlib>
#include <functional>
#include <thread>
#include <vector>

#include "highz/core/team.hpp"

namespace highz::testing {

/// Fills the parcels that `to` expects from `from`. Aborts unless they are exactly those that were sent.
inline void carry(int from, const Team::Mail& sent, int to, const Team::Mail& expected) {
  auto parcel = sent.outgoing.begin();
  const auto advance = [&] {
    parcel = std::find_if(parcel, sent.outgoing.end(), [&](const auto& next) { return next.member == to; });
    return parcel != sent.outgoing.end();
  };
  for (const auto& [sender, values] : expected.incoming) {
    if (sender != from) continue;
    if (!advance() || parcel->values.size() != values.size()) std::abort();
    std::ranges::copy((parcel++)->values, values.begin());
  }
  if (advance()) std::abort();
}

/// Runs work(team) for every member.
inline void in_team(int size, const std::function<void(const Team&)>& work) {
  std::vector<std::span<double>> offered(size);
  const auto add_up = [&]() noexcept {
    for (int rank = 1; rank < size; ++rank)
      std::ranges::transform(offered[0], offered[rank], offered[0].begin(), std::plus());
    for (int rank = 1; rank < size; ++rank) std::ranges::copy(offered[0], offered[rank].begin());
  };
  std::vector<const Team::Mail*> posted(size);
  const auto carry_all = [&]() noexcept {
    for (int from = 0; from < size; ++from)
      for (int to = 0; to < size; ++to) carry(from, *posted[from], to, *posted[to]);
  };
  std::barrier summing(size, add_up);
  std::barrier delivering(size, carry_all);
  std::vector<std::jthread> members;
  members.reserve(size);
  for (int rank = 0; rank < size; ++rank) {
    const auto sum = [&, rank](std::span<double> values) {
      offered[rank] = values;
      summing.arrive_and_wait();
    };
    const auto courier = [&, rank](const Team::Mail& mail) {
      posted[rank] = &mail;
      delivering.arrive_and_wait();
    };
    members.emplace_back(work, Team{rank, size, sum, courier});
  }
}

}  // namespace highz::testing
