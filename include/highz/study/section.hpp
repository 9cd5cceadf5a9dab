// A section is one kind of work: a table of the study file and, if it likes, a command.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "highz/core/team.hpp"
#include "highz/record/record.hpp"
#include "highz/study/settings.hpp"

namespace highz::study {

/// What a running task gets from the program.
struct Context {
  /// More than one process only for a task that is shareable. Every member runs the task; only rank 0's record counts.
  Team team;
  /// The last state that an interrupted run of this task saved, or nothing.
  std::vector<double> restart;
  /// For a long task to call at each iteration, with a few words for the progress line. Now and then it calls `state`,
  /// which may be empty, and saves what that returns. In a team, the first member's state must serve for all.
  std::function<void(std::string_view status, const std::function<std::vector<double>()>& state)> tick =
      [](std::string_view, const std::function<std::vector<double>()>&) {};
};

struct Task {
  /// The result is stored as /<group>/<label>.
  std::string group;
  /// For people, from this task's settings alone, such as "Ne_oep". Planning makes it a safe name, and adds a suffix
  /// if an earlier task has it.
  std::string label;
  /// Everything that the result depends on, defaults spelled out; for an input file, text::fingerprint of its text.
  /// Tasks of one group with the same key are one task, and a stored result is used only for the same key.
  std::string key;
  /// Rough cost on one core.
  double seconds = 0.01;
  double bytes = 3e7;
  /// Whether `run` divides its work among Context::team. The sums of a team differ from those of one process by
  /// round-off, so only very long tasks are given one.
  bool shareable = false;
  /// A piece for Section::finish to put together. Its group, such as "pieces", is stored but not shown.
  bool piece = false;
  /// An exception fails this task alone.
  std::function<Record(const Context&)> run;
  /// Whether any of its numbers comes from libxc. A stored result is then used only with the same version of libxc.
  bool uses_libxc = false;
  /// Optional: the tasks that follow from its record, and join the study once it is done. Quick, since every rank calls
  /// it, and more than once. If several tables ask for this task, the sequels of all of them follow.
  std::function<std::vector<Task>(const Record&)> sequels;
  /// Tasks like those sequels, which never run. Until the real ones are known, they stand for their cost.
  std::vector<Task> expected;
  /// Set by planning, for a sequel: the place in the study of the task that it follows from.
  std::optional<std::size_t> parent;

  std::string id() const { return group + '/' + key; }
  std::string path() const { return group + '/' + label; }
};

/// All that a study has found.
struct Results {
  /// The root of the result file. It lacks the tasks that failed.
  Record root;
  /// The path in `root` for each Task::id.
  std::map<std::string, std::string> paths;

  /// The record of a task, by its group and key; null if it failed or is not in the study.
  const Record* of(const Task& task) const;
};

struct Section {
  /// The table's name. A section without one is not offered.
  std::string name;
  /// The command's name, if it has one. The command prints the records of its tasks if the section is `repeated`, and
  /// otherwise the group /<name>.
  std::string command;
  std::string help;
  /// [[name]], any number of times, whose tasks are systems that JSON lists; otherwise [name], once.
  bool repeated = false;
  std::vector<Option> options;
  /// The tasks of one table; it may ask other sections for theirs. Quick, since every rank calls it. Throws InputError
  /// for whatever can be known to be wrong; the caller adds the file and line.
  std::function<std::vector<Task>(const Settings&)> plan;
  /// Optional: adds fits, tables and warnings to the results, and leaves the tasks' own numbers as they are. It runs on
  /// one rank after the tasks of every study and command, even with no table of this section, and after the steps of
  /// the sections before it. An exception is reported as a failure and loses nothing else. The tasks' long arrays may
  /// be on disk (Data::deferred), so read them with Record::array() or matrix().
  std::function<void(const std::vector<Settings>& tables, Results& results)> finish;
  /// Optional, where a short table can stand for very many tasks: their number, so that too many are refused at once.
  std::function<std::size_t(const Settings&)> count;
  /// Optional: its main result, with which a run ends, from the root of results that have the group /<name>. A few
  /// values or a small Display::table; the attribute "title" says what they are. Long tables are cut in the middle.
  std::function<Record(const Record& root)> headline;
  /// Optional, if `repeated`: what people want to read of one system. JSON and the file have all of it.
  std::function<Record(const Record& system)> digest;
};

/// No study has more tasks.
inline constexpr std::size_t max_tasks = 10000;

}  // namespace highz::study
