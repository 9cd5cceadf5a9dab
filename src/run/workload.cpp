#include "run/workload.hpp"

#include <algorithm>

namespace highz::run {
namespace {

/// Rank 0 holds the single values of every task, and the names of its arrays, until the file is written. This much
/// was measured for a spin-polarized atom, which has the most.
constexpr double merge_bytes_per_task = 7e4;
/// The caches of the HDF5 library for the files that the merge has open.
constexpr double merge_cache_bytes = 1e7;

}  // namespace

std::vector<std::size_t> longest_first(const study::Study& study) {
  std::vector<parallel::Job> jobs;
  jobs.reserve(study.tasks.size());
  for (const auto& task : study.tasks) jobs.push_back({task.seconds});
  return parallel::schedule(jobs, 1).queue;
}

std::vector<std::size_t> pending_tasks(const study::Study& study, const std::vector<study::Outcome>& outcomes,
                                       store::Shard shard) {
  std::vector<double> loads(shard.count);
  std::vector<std::size_t> pending;
  for (const auto index : longest_first(study)) {
    const auto lightest = std::min_element(loads.begin(), loads.end());
    *lightest += study.tasks[index].seconds;
    if (lightest - loads.begin() == shard.index && !outcomes[index].record) pending.push_back(index);
  }
  std::sort(pending.begin(), pending.end());
  return pending;
}

std::vector<parallel::Job> jobs_of(const study::Study& study, const std::vector<std::size_t>& tasks) {
  std::vector<parallel::Job> jobs;
  jobs.reserve(tasks.size());
  for (const auto index : tasks) jobs.push_back({study.tasks[index].seconds, study.tasks[index].shareable});
  return jobs;
}

Forecast forecast(const study::Study& study, const Options& options) {
  auto destination = options.destination;
  destination.file = resolved(destination.file);
  Earlier earlier{std::vector<study::Outcome>(study.tasks.size())};
  if (!destination.file.empty()) earlier = find_earlier(destination, study);
  const auto pending = pending_tasks(study, earlier.outcomes, options.shard);
  Forecast result{.jobs = jobs_of(study, pending), .warnings = earlier.warnings};
  for (const auto& outcome : earlier.outcomes)
    result.states.push_back(outcome.record ? Forecast::State::done : Forecast::State::other_shard);
  for (const auto index : pending) {
    result.states[index] = Forecast::State::to_do;
    result.bytes = std::max(result.bytes, study.tasks[index].bytes);
  }
  result.bytes += merge_cache_bytes + merge_bytes_per_task * static_cast<double>(study.tasks.size());
  return result;
}

}  // namespace highz::run
