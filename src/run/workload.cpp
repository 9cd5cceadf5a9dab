#include "run/workload.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <set>
#include <utility>

namespace highz::run {
namespace {

/// Rank 0 holds the single values of every task, and the names of its arrays, until the file is written. This much
/// was measured for a spin-polarized atom, which has the most.
constexpr double merge_bytes_per_task = 7e4;
/// The caches of the HDF5 library for the files that the merge has open.
constexpr double merge_cache_bytes = 1e7;

double seconds_with_sequels(const study::Task& task) {
  double seconds = task.seconds;
  for (const study::Task& sequel : task.expected) seconds += seconds_with_sequels(sequel);
  return seconds;
}

}  // namespace

int generation(const study::Study& study, std::size_t task) {
  const auto& parent = study.tasks[task].parent;
  return parent ? generation(study, *parent) + 1 : 0;
}

std::vector<std::size_t> longest_first(const study::Study& study) {
  std::vector<std::size_t> order(study.tasks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t task) {
    return std::pair(generation(study, task), -seconds_with_sequels(study.tasks[task]));
  });
  return order;
}

std::vector<std::size_t> pending_tasks(const study::Study& study, const std::vector<study::Outcome>& outcomes,
                                       store::Shard shard) {
  std::vector<double> loads(shard.count);
  std::vector<std::ptrdiff_t> owners(study.tasks.size());
  std::vector<std::size_t> pending;
  for (const auto index : longest_first(study)) {
    const study::Task& task = study.tasks[index];
    owners[index] = task.parent ? owners[*task.parent] : std::ranges::min_element(loads) - loads.begin();
    if (!task.parent) loads[owners[index]] += seconds_with_sequels(task);
    const auto& [record, error] = outcomes[index];
    if (owners[index] == shard.index && !record && error.empty()) pending.push_back(index);
  }
  std::sort(pending.begin(), pending.end());
  return pending;
}

std::vector<const study::Task*> expected_tasks(const study::Study& study, const std::vector<std::size_t>& tasks) {
  std::vector<const study::Task*> expected;
  std::set<std::string> ids;
  const std::function<void(const study::Task&)> add_sequels = [&](const study::Task& task) {
    for (const study::Task& sequel : task.expected) {
      if (ids.insert(sequel.id()).second) expected.push_back(&sequel);
      add_sequels(sequel);
    }
  };
  for (const auto index : tasks) add_sequels(study.tasks[index]);
  return expected;
}

std::vector<parallel::Job> jobs_of(const study::Study& study, const std::vector<std::size_t>& tasks) {
  std::vector<parallel::Job> jobs;
  jobs.reserve(tasks.size());
  for (const auto index : tasks) jobs.push_back({study.tasks[index].seconds, study.tasks[index].shareable});
  return jobs;
}

Forecast forecast(study::Study study, const Options& options) {
  using State = Forecast::State;
  auto destination = options.destination;
  destination.file = resolved(destination.file);
  Earlier earlier{std::vector<study::Outcome>(study.tasks.size())};
  if (!destination.file.empty()) earlier = find_earlier(destination, study);
  std::ranges::move(earlier.sequels, std::back_inserter(study.tasks));
  for (auto& outcome : earlier.outcomes) outcome.error.clear();
  const auto pending = pending_tasks(study, earlier.outcomes, options.shard);
  Forecast result{.jobs = jobs_of(study, pending), .warnings = earlier.warnings};
  const auto add = [&](const study::Task& task, State state) {
    result.rows.push_back({task.path(), task.seconds, task.bytes, state});
    if (state == State::to_do || state == State::expected) result.bytes = std::max(result.bytes, task.bytes);
  };
  for (std::size_t i = 0; i < study.tasks.size(); ++i) {
    const bool to_do = std::ranges::binary_search(pending, i);
    add(study.tasks[i], to_do ? State::to_do : earlier.outcomes[i].record ? State::done : State::other_shard);
  }
  for (const study::Task* task : expected_tasks(study, pending)) {
    add(*task, State::expected);
    result.later_jobs.push_back({task->seconds, task->shareable});
  }
  result.bytes += merge_cache_bytes + merge_bytes_per_task * static_cast<double>(result.rows.size());
  return result;
}

}  // namespace highz::run
