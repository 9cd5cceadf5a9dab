// Which tasks are left to do, and what they will take.
#pragma once

#include <vector>

#include "highz/parallel/schedule.hpp"
#include "run/driver.hpp"

namespace highz::run {

/// The indices of the tasks: the planned ones, then their sequels, and so on; in each generation the longest first.
std::vector<std::size_t> longest_first(const study::Study& study);

/// How many parents lie between a task and the planned task that it follows from, that one included.
int generation(const study::Study& study, std::size_t task);

/// The tasks, by index, that fall to this shard and have no outcome yet. Shards get equal shares of the whole study's
/// cost, whatever is done already, and a sequel stays with its parent.
std::vector<std::size_t> pending_tasks(const study::Study& study, const std::vector<study::Outcome>& outcomes,
                                       store::Shard shard);

/// The stand-ins for the sequels of these tasks, each once.
std::vector<const study::Task*> expected_tasks(const study::Study& study, const std::vector<std::size_t>& tasks);

std::vector<parallel::Job> jobs_of(const study::Study& study, const std::vector<std::size_t>& tasks);

/// What execute() would do.
struct Forecast {
  enum class State { done, to_do, other_shard, expected };
  struct Row {
    std::string path;
    double seconds, bytes;
    State state;
  };
  /// One per task, and one for each sequel that is expected.
  std::vector<Row> rows;
  /// Those to do, and the expected ones, which start when those are finished.
  std::vector<parallel::Job> jobs, later_jobs;
  /// The most memory that any rank needs, alone or in a team.
  double bytes = 0;
  std::vector<std::string> warnings;
};

/// Changes nothing. Throws InputError if the destination is another study's.
Forecast forecast(study::Study study, const Options& options);

}  // namespace highz::run
