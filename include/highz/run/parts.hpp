// FILE.h5.parts, the folder in which a run keeps its work until FILE.h5 is written.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "highz/store/result_file.hpp"
#include "highz/study/plan.hpp"

namespace highz::run {

/// This program.
store::Build this_build();

/// What a stored result is recognised by: the version of highz, the task's id and, if it uses libxc, libxc's version.
std::string stored_key(const study::Task& task);

/// A stored key without its versions.
std::string_view task_id(std::string_view stored_key);

/// The row of /tasks for a task that this build has run, or is yet to run.
store::Entry entry_of(const study::Task& task, const study::Outcome& outcome);

/// Every part is a result file with one task, and a checksum after its end.
class Parts {
 public:
  explicit Parts(const std::filesystem::path& output);

  const std::filesystem::path& folder() const { return folder_; }
  /// The part of the task with this stored_key.
  std::filesystem::path file(std::string_view key) const;
  /// All parts, in the order of their names. The folder is listed, since NFS may recall that a name was once missing.
  std::vector<std::filesystem::path> files() const;
  /// A result file without results, which lists the tasks of the run.
  std::filesystem::path plan_file() const { return folder_ / "plan"; }

  /// The outcome is only lent. Throws WriteError.
  void save(const study::Task& task, study::Outcome& outcome) const;
  /// A part or the plan; nothing if it is missing or damaged.
  static std::optional<store::Contents> load(const std::filesystem::path& file);
  /// Removes the plan, the parts, the saved states and temporary files.
  void clear() const;

 private:
  std::filesystem::path folder_;
};

/// The iteration state of one task. It is the same on every member of a team, so the first member saves it, and a team
/// of any size can go on from it.
class Checkpoint {
 public:
  Checkpoint(const Parts& parts, const study::Task& task, Team team);

  /// Called on every member. Empty unless all of them read the same whole state.
  std::vector<double> restore() const;
  /// Saves the state after a second or more, and so seldom that saving takes under 5 % of the time. Throws WriteError.
  void offer(const std::function<std::vector<double>()>& state);
  void remove() const;

 private:
  std::filesystem::path file_;
  Team team_;
  std::chrono::steady_clock::time_point due_;
};

}  // namespace highz::run
