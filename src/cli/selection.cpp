#include "selection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <span>

#include "core/suggestion.hpp"
#include "highz/atom/atom.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"

namespace highz::cli {
namespace {

using record::Record;

std::string label_in(const std::string& path) { return path.substr(path.rfind('/') + 1); }

std::string some_of(const std::vector<std::string>& names) {
  constexpr std::size_t most = 12;
  const auto shown = std::min(names.size(), most);
  const auto rest = names.size() > most ? fmt::format(" and {} more", names.size() - most) : "";
  return text::printable(fmt::format("{}{}", fmt::join(names.begin(), names.begin() + shown, ", "), rest));
}

std::vector<std::string> member_names(const Record& group) {
  std::vector<std::string> names;
  for (const auto& child : group.groups) names.push_back(child.name);
  for (const auto& dataset : group.datasets) names.push_back(dataset.name);
  return names;
}

/// The group or dataset of this name; in another letter case if there is none in this one.
std::optional<std::string> member(const Record& group, std::string_view name) {
  const auto names = member_names(group);
  auto found = std::ranges::find(names, name);
  if (found == names.end()) found = std::ranges::find(names, text::lower(name), text::lower);
  return found == names.end() ? std::nullopt : std::optional(*found);
}

/// "Kr" for "krypton" or "36".
std::string species_label(std::string_view name) {
  try {
    return atom::label(atom::parse(name));
  } catch (const InputError&) {
    return std::string(name);
  }
}

bool is_system(const Record& root, const store::Entry& task) {
  const auto* parent = root.find_group(task.path.substr(0, task.path.rfind('/')));
  return parent == nullptr || parent->display != record::Display::hidden;
}

/// The tasks that fit best. Systems come before the pieces of a section.
std::vector<const store::Entry*> tasks_named(const store::Contents& contents, std::string_view name) {
  const auto begins = [](const std::string& label, const std::string& start) {
    return (label + '_').starts_with(start + '_');
  };
  const auto species = species_label(name);
  const std::vector<std::function<bool(const std::string&)>> rules{
      [&](const std::string& label) { return label == name; },
      [&](const std::string& label) { return text::lower(label) == text::lower(name) && label != species; },
      [&](const std::string& label) { return begins(label, std::string(name)); },
      [&](const std::string& label) { return begins(label, species); },
      [&](const std::string& label) { return begins(text::lower(label), text::lower(name)); }};
  for (const bool systems : {true, false}) {
    for (const auto& fits : rules) {
      std::vector<const store::Entry*> found;
      for (const auto& task : contents.tasks) {
        if (fits(label_in(task.path)) && is_system(contents.results, task) == systems) found.push_back(&task);
      }
      if (!found.empty()) return found;
    }
  }
  return {};
}

void check_finished(const store::Entry& task) {
  if (task.status == store::Status::done) return;
  throw InputError(text::printable(task.status == store::Status::failed
                                       ? fmt::format("{} has no result, since it failed: {}", task.path, task.message)
                                       : fmt::format("{} has no result yet", task.path)));
}

[[noreturn]] void refuse_unknown(const store::Contents& contents, std::string_view name) {
  std::vector<std::string> labels;
  for (const auto& path : system_paths(contents)) labels.push_back(label_in(path));
  const auto groups = member_names(contents.results);
  auto all = groups;
  all.insert(all.end(), labels.begin(), labels.end());
  const auto suggestion = text::did_you_mean(name, all);
  throw InputError(fmt::format("the file has no system or group {}{} Its groups are {}{}{}", text::quote(name),
                               suggestion.empty() ? "." : suggestion, some_of(groups),
                               labels.empty() ? "" : "; its systems are ", some_of(labels)));
}

std::string first_part(const store::Contents& contents, std::string_view name) {
  if (auto group = member(contents.results, name)) return *group;
  const auto tasks = tasks_named(contents, name);
  if (tasks.empty()) refuse_unknown(contents, name);
  if (tasks.size() > 1) {
    std::vector<std::string> paths;
    paths.reserve(tasks.size());
    for (const auto* task : tasks) paths.push_back(task->path);
    throw InputError(fmt::format("{} fits several systems; choose one of {}", text::quote(name), some_of(paths)));
  }
  check_finished(*tasks[0]);
  return tasks[0]->path;
}

}  // namespace

std::vector<std::string> system_paths(const store::Contents& contents) {
  std::vector<std::string> paths;
  for (const auto& task : contents.tasks) {
    if (task.status == store::Status::done && is_system(contents.results, task)) paths.push_back(task.path);
  }
  return paths;
}

std::string find_path(const store::Contents& contents, std::string_view what) {
  auto parts = text::split(what, '/');
  std::erase(parts, "");
  if (parts.empty()) refuse_unknown(contents, what);
  auto path = first_part(contents, parts[0]);
  for (const auto name : std::span(parts).subspan(1)) {
    const auto* group = contents.results.find_group(path);
    if (group == nullptr) throw InputError(fmt::format("{} is not a group", text::quote(path)));
    const auto found = member(*group, name);
    if (!found) {
      const auto task = std::ranges::find(contents.tasks, fmt::format("{}/{}", path, name), &store::Entry::path);
      if (task != contents.tasks.end()) check_finished(*task);
      const auto suggestion = text::did_you_mean(name, member_names(*group));
      throw InputError(fmt::format("{} has no {}{} It has {}", text::printable(path), text::quote(name),
                                   suggestion.empty() ? "." : suggestion, some_of(member_names(*group))));
    }
    path += '/' + *found;
  }
  return path;
}

}  // namespace highz::cli
