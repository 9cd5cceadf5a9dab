#include "highz/study/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <iterator>
#include <set>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/record/summary.hpp"

namespace highz::study {
namespace {

void check_task_count(std::size_t count, const Table& table) {
  if (count > max_tasks) {
    throw InputError(fmt::format("{}the study has more tasks than the limit of {}", table.origin, max_tasks));
  }
}

/// Calls a section's function for a table, and says where the table is if it is refused.
template <class Result>
Result ask(const std::function<Result(const Settings&)>& function, const Table& table) {
  try {
    return function ? function(table.settings) : Result{};
  } catch (const InputError& error) {
    throw InputError(table.origin + error.what());
  }
}

/// Each table's tasks. Too many are refused early: by the lengths of the lists and the sections' counts before any
/// table is planned, and again before those that have a count, which are slow to plan.
std::vector<std::vector<Task>> plan_tables(const std::vector<Table>& tables) {
  std::vector<std::size_t> sizes;
  std::size_t total = 0;
  for (const auto& table : tables) {
    auto& size = sizes.emplace_back(std::max<std::size_t>(ask(table.section->count, table), 1));
    for (const auto& option : table.section->options) {
      const auto listed = table.settings.texts(option.name).size();
      check_task_count(listed, table);
      if (option.positional) size = std::max(size, listed);
    }
    check_task_count(total += size, table);
  }
  std::vector<std::vector<Task>> tasks(tables.size());
  for (const bool counted : {false, true}) {
    for (std::size_t i = 0; i < tables.size(); ++i) {
      if (static_cast<bool>(tables[i].section->count) != counted) continue;
      tasks[i] = ask(tables[i].section->plan, tables[i]);
      total = total - sizes[i] + tasks[i].size();
      for (const Task& task : tasks[i]) total += task.expected.size();
      check_task_count(total, tables[i]);
    }
  }
  return tasks;
}

using Sequels = decltype(Task::sequels);

/// The ids and paths that the tasks of a study have taken.
class Roll {
 public:
  /// The place of the earlier task with the same id. If there is none, the task is counted, and given a label of its
  /// own.
  std::optional<std::size_t> enter(Task& task) {
    if (const auto [place, added] = places_.emplace(task.id(), places_.size()); !added) return place->second;
    task.label = safe_name(task.label);
    // The suffix comes from the key and not from a count, so it stays when other tasks are added.
    while (!paths_.insert(task.path()).second) task.label += '-' + text::fingerprint(task.key).substr(0, 6);
    return std::nullopt;
  }

  explicit Roll(const std::vector<Task>& entered) {
    for (const Task& task : entered) {
      places_.emplace(task.id(), places_.size());
      paths_.insert(task.path());
    }
  }

 private:
  std::map<std::string, std::size_t> places_;
  std::set<std::string> paths_;
};

/// One task that two tables ask for has the sequels of both.
void join_sequels(Task& task, const Task& same) {
  if (!same.sequels) return;
  task.expected.insert(task.expected.end(), same.expected.begin(), same.expected.end());
  task.sequels = [first = std::move(task.sequels), second = same.sequels](const Record& record) {
    std::vector<Task> all = first ? first(record) : std::vector<Task>();
    std::ranges::move(second(record), std::back_inserter(all));
    return all;
  };
}

}  // namespace

const Record* Results::of(const Task& task) const {
  const auto found = paths.find(task.id());
  return found == paths.end() ? nullptr : root.find_group(found->second);
}

Study plan(std::string text, std::vector<Table> tables) {
  Study study{std::move(text), std::move(tables)};
  Roll roll(study.tasks);
  for (auto& tasks : plan_tables(study.tables)) {
    for (auto& task : tasks) {
      if (const auto place = roll.enter(task))
        join_sequels(study.tasks[*place], task);
      else
        study.tasks.push_back(std::move(task));
    }
  }
  if (study.tasks.empty()) {
    throw InputError((study.tables.empty() ? "" : study.tables.front().origin) + "the study is empty: it has no tasks");
  }
  return study;
}

std::vector<Task> sequels(const Study& study, const std::function<const Record*(const Task&)>& record_of) {
  const std::size_t planned = study.tasks.size();
  std::deque<std::pair<std::size_t, Sequels>> waiting;
  for (std::size_t i = 0; i < planned; ++i)
    if (study.tasks[i].sequels) waiting.emplace_back(i, study.tasks[i].sequels);
  std::vector<Task> added;
  Roll roll(study.tasks);
  for (std::size_t count = planned; !waiting.empty(); waiting.pop_front()) {
    const auto& [parent, follow] = waiting.front();
    const Record* record = record_of(parent < planned ? study.tasks[parent] : added[parent - planned]);
    if (record == nullptr) continue;
    for (Task& task : follow(*record)) {
      const auto earlier = roll.enter(task);
      if ((!earlier || task.sequels) && ++count > 2 * max_tasks)
        throw InputError(fmt::format("the study has grown far beyond the limit of {} tasks", max_tasks));
      if (task.sequels) waiting.emplace_back(earlier.value_or(planned + added.size()), task.sequels);
      if (earlier) continue;
      task.parent = parent;
      added.push_back(std::move(task));
    }
  }
  return added;
}

Assembly assemble(const Study& study, std::vector<Outcome> outcomes, const std::vector<Section>& known) {
  Assembly assembly;
  auto& [root, paths] = assembly.results;
  for (std::size_t i = 0; i < study.tasks.size(); ++i) {
    const auto& task = study.tasks[i];
    if (!outcomes[i].record) continue;
    root.put(task.path(), std::move(*outcomes[i].record));
    paths[task.id()] = task.path();
    if (task.piece) root.group(task.group).display = Display::hidden;
  }
  for (const auto& section : known) {
    if (section.repeated && root.has(section.name)) root.group(section.name).display = Display::list;
    if (!section.finish) continue;
    std::vector<Settings> tables;
    for (const auto& table : study.tables) {
      if (table.section == &section) tables.push_back(table.settings);
    }
    try {
      section.finish(tables, assembly.results);
    } catch (const std::exception& error) {
      assembly.errors.push_back(fmt::format("{}: {}", section.name, error.what()));
    }
  }
  if (const auto* atoms = root.find_group("atoms")) root.put("summary", record::summary(*atoms));
  return assembly;
}

}  // namespace highz::study
