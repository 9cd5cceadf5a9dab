// Which tasks are left to do, and what they will take.
#pragma once

#include <vector>

#include "highz/parallel/schedule.hpp"
#include "run/driver.hpp"

namespace highz::run {

/// The indices of the tasks.
std::vector<std::size_t> longest_first(const study::Study& study);

/// The tasks, by index, that fall to this shard and have no record yet. Shards get equal shares of the whole study's
/// cost, whatever is done already.
std::vector<std::size_t> pending_tasks(const study::Study& study, const std::vector<study::Outcome>& outcomes,
                                       store::Shard shard);

std::vector<parallel::Job> jobs_of(const study::Study& study, const std::vector<std::size_t>& tasks);

/// What execute() would do.
struct Forecast {
  enum class State { done, to_do, other_shard };
  /// One per task.
  std::vector<State> states;
  /// Those to do.
  std::vector<parallel::Job> jobs;
  /// The most memory that any rank needs, alone or in a team.
  double bytes = 0;
  std::vector<std::string> warnings;
};

/// Changes nothing. Throws InputError if the destination is another study's.
Forecast forecast(const study::Study& study, const Options& options);

}  // namespace highz::run
