#include "highz/parallel/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>

namespace highz::parallel {
namespace {

constexpr int most_ranks_advised = 1024;

/// Beyond this size a further member saves nothing worth its messages: 16 for an atom of 2 s, 64 from 30 s on.
int largest_team(double seconds) { return static_cast<int>(std::clamp(12 * std::sqrt(seconds), 16.0, 64.0)); }

/// Amdahl's law. The part that every member repeats, or spends waiting, is a tenth for an atom of 2 s and a fortieth
/// for one of 30 s (docs/results/performance.md).
double team_seconds(double seconds, int members) {
  const double serial_fraction = 0.1 * std::sqrt(2 / std::max(seconds, 2.0));
  return seconds * (serial_fraction + (1 - serial_fraction) / members);
}

/// Longest first, each job to the ranks that are free first; a job that may be shared gets as many as bring it down to
/// `target` seconds.
Schedule simulate(const std::vector<Job>& jobs, const std::vector<std::size_t>& order, int ranks, double share_above,
                  double target) {
  using Free = std::pair<double, int>;
  std::priority_queue<Free, std::vector<Free>, std::greater<>> free;
  for (int rank = 0; rank < ranks; ++rank) free.emplace(0, rank);
  Schedule plan;
  const auto place = [&](std::size_t job, int members) {
    std::vector<int> team;
    double start = 0;
    for (; static_cast<int>(team.size()) < members; free.pop()) {
      start = free.top().first;
      team.push_back(free.top().second);
    }
    const double end = start + team_seconds(jobs[job].seconds, members);
    for (const int rank : team) free.emplace(end, rank);
    plan.seconds = std::max(plan.seconds, end);
    std::sort(team.begin(), team.end());
    return team;
  };
  for (const auto job : order) {
    const auto [seconds, shareable] = jobs[job];
    const int most = shareable && seconds > share_above ? std::min(ranks, largest_team(seconds)) : 1;
    int members = 1;
    while (members < most && team_seconds(seconds, members) > target) ++members;
    if (members > 1) {
      plan.shared.push_back({job, place(job, members)});
    } else {
      plan.queue.push_back(job);
    }
  }
  for (const auto job : plan.queue) place(job, 1);
  return plan;
}

}  // namespace

Schedule schedule(const std::vector<Job>& jobs, int ranks, double share_above) {
  std::vector<std::size_t> order(jobs.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return jobs[a].seconds > jobs[b].seconds; });
  auto best = simulate(jobs, order, ranks, share_above, INFINITY);
  double total = 0;
  double longest_shareable = 0;
  for (const auto& job : jobs) {
    total += job.seconds;
    if (job.shareable && job.seconds > share_above) longest_shareable = std::max(longest_shareable, job.seconds);
  }
  // Only a job above one rank's share holds the others up.
  if (ranks == 1 || longest_shareable <= total / ranks) return best;
  constexpr int trials = 40;
  constexpr double required_gain = 0.02;
  for (int trial = 1; trial <= trials; ++trial) {
    auto plan = simulate(jobs, order, ranks, share_above, longest_shareable * std::pow(0.9, trial));
    if (plan.seconds < (1 - required_gain) * best.seconds) best = std::move(plan);
  }
  return best;
}

int useful_ranks(const std::vector<Job>& jobs, double share_above) {
  const double total = schedule(jobs, 1, share_above).seconds;
  int can_work = 0;
  for (const auto& job : jobs) can_work += job.shareable && job.seconds > share_above ? largest_team(job.seconds) : 1;
  const int most = std::min(can_work, most_ranks_advised);
  int best = 1;
  double best_seconds = total;
  for (int ranks = 1; ranks < most;) {
    ranks = std::min(ranks + 1 + ranks / 16, most);
    const double seconds = schedule(jobs, ranks, share_above).seconds;
    if (total <= 0.5 * ranks * seconds) break;
    if (total >= 0.7 * ranks * seconds && seconds < 0.98 * best_seconds) {
      best = ranks;
      best_seconds = seconds;
    }
  }
  return best;
}

}  // namespace highz::parallel
