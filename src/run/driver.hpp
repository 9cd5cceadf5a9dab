// Running a study: from its text to its tasks, and from those to its output. Nothing here prints.
//
//     const parallel::World world;
//     const auto study = run::plan_file(world, "noble.toml", sections);
//     const auto result = run::execute(world, study, sections, {.destination = {"noble.h5", "noble.toml"}});
//
// Every function is a collective call: all ranks make it, and if it throws, it throws on all.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "highz/parallel/schedule.hpp"
#include "highz/parallel/world.hpp"
#include "highz/run/earlier.hpp"
#include "highz/store/claim.hpp"

namespace highz::run {

using Sections = std::vector<study::Section>;

/// Rank 0 reads the file. Both throw InputError, also if the ranks do not arrive at the same tasks.
study::Study plan_file(const parallel::World& world, const std::filesystem::path& file, const Sections& sections);
study::Study plan_tables(const parallel::World& world, const std::string& text,
                         const std::vector<study::Table>& tables);

struct Options {
  /// Without a file, nothing is stored.
  Destination destination;
  store::Shard shard;
  double share_above = parallel::default_share_above;
  /// If every task throws InputError, throws that in place of storing the failures.
  bool rethrow_bad_input = false;
};

struct Workload {
  /// Those of other shards too.
  std::size_t tasks = 0;
  std::size_t already_done = 0;
  std::size_t to_compute = 0;
  /// The estimate for those and the expected ones, on one core.
  double seconds = 0;
  /// About this many more will follow from their results.
  std::size_t expected = 0;
};

/// Hears how a run is going. It is called on rank 0, one call at a time, but not always from the same thread.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual void started(const Workload& /*workload*/) {}
  /// The tasks that were known are finished, and others follow from them.
  virtual void continued(const Workload& /*workload*/) {}
  /// Unlike the others, on the rank that computes the task.
  virtual void resumed(const study::Task& /*task*/) {}
  virtual void progressed(const study::Task& /*task*/, std::string_view /*status*/) {}
  virtual void finished(const study::Task& /*task*/, bool /*failed*/) {}
  /// No task is left; the finishing steps and the output follow.
  virtual void merging() {}
  /// About the stored results. The warnings of tasks are in their records.
  virtual void warning(std::string_view /*message*/) {}
  /// A task or a finishing step has failed, and the run goes on.
  virtual void failure(std::string_view /*message*/) {}
};

struct Result {
  /// Only on rank 0, and of several shards only for the last to finish.
  std::optional<store::Contents> contents;
  /// On rank 0: whether any task or finishing step has failed.
  bool failed = false;
};

/// Computes what the destination lacks, and then what follows from that, runs the finishing steps and writes the file.
/// Throws InputError if the destination cannot be used, and another exception if it cannot be written.
Result execute(const parallel::World& world, study::Study study, const Sections& sections, const Options& options,
               Observer&& observer = Observer());

}  // namespace highz::run
