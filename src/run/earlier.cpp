#include "highz/run/earlier.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/core/version.hpp"
#include "highz/run/parts.hpp"
#include "highz/store/files.hpp"

namespace highz::run {
namespace {

namespace fs = std::filesystem;
using store::Contents;
using store::Entry;
using store::Status;

struct Stored {
  study::Outcome outcome;
  store::Build build;
};

/// Moves the file's outcomes to `by_key`, unless that has a record for them.
void take(Contents contents, std::map<std::string, Stored>& by_key) {
  for (auto& entry : contents.tasks) {
    auto& stored = by_key[entry.key];
    if (stored.outcome.record) continue;
    if (entry.status == Status::done && contents.results.find_group(entry.path) != nullptr) {
      stored = {{std::move(contents.results.group(entry.path))}, entry.build};
    } else if (entry.status == Status::failed && stored.outcome.error.empty()) {
      stored.outcome.error = std::move(entry.message);
    }
  }
}

/// Nothing if it is missing or damaged.
std::optional<Contents> load_part(const fs::path& file, const store::ArrayLoader& loader) {
  auto part = Parts::load(file);
  if (!part || part->tasks.size() != 1) return std::nullopt;
  loader.defer(part->results, file, "");
  return part;
}

std::string quoted_path(const fs::path& path) { return fmt::format("'{}'", text::printable(path.string())); }

std::string count_of_results(std::size_t count) { return fmt::format("{} result{}", count, count == 1 ? "" : "s"); }

class Survey {
 public:
  Survey(const Destination& destination, const study::Study& study)
      : destination_(destination), study_(study), parts_(destination.file) {}

  Earlier run() && {
    read_parts();
    if (!destination_.overwrite) read_file();
    // Only the stored results tell all that the study asks for.
    earlier_.sequels = study::sequels(study_, [&](const study::Task& task) { return record_of(task); });
    for (const auto* list : {&study_.tasks, &std::as_const(earlier_.sequels)})
      for (const study::Task& task : *list) ask_for(task);
    sort_parts();
    if (old_) sort_file(std::move(*old_));
    for (const study::Task* task : tasks_) {
      auto& [outcome, build] = by_key_[stored_key(*task)];
      if (outcome.record) earlier_.builds.emplace(stored_key(*task), build);
      earlier_.outcomes.push_back(std::move(outcome));
    }
    return std::move(earlier_);
  }

 private:
  void ask_for(const study::Task& task) {
    tasks_.push_back(&task);
    const auto& key = *keys_.insert(stored_key(task)).first;
    ids_.insert(task_id(key));
    paths_.insert(task.path());
    if (task.sequels && record_of(task) == nullptr) may_grow_ = true;
  }

  const record::Record* record_of(const study::Task& task) const {
    const std::string key = stored_key(task);
    const auto in = [&](const Contents& contents) -> const record::Record* {
      const auto entry = std::ranges::find(contents.tasks, key, &Entry::key);
      const bool done = entry != contents.tasks.end() && entry->status == Status::done;
      return done ? contents.results.find_group(entry->path) : nullptr;
    };
    for (const Contents& part : whole_parts_)
      if (const auto* record = in(part)) return record;
    return old_ ? in(*old_) : nullptr;
  }

  void read_parts() {
    const store::ArrayLoader loader(destination_.arrays);
    for (const auto& file : parts_.files()) {
      auto part = load_part(file, loader);
      if (!part)
        damaged_parts_.push_back(file);
      else if (!destination_.overwrite || part->tasks[0].build == this_build())
        whole_parts_.push_back(std::move(*part));
    }
  }

  void sort_parts() {
    for (const auto& file : damaged_parts_) warn_of_damaged_part(file);
    for (Contents& part : whole_parts_) {
      if (keys_.contains(part.tasks[0].key))
        take(std::move(part), by_key_);
      else if (part.tasks[0].status == Status::done && !destination_.overwrite)
        abandon(std::move(part));
    }
    auto& abandoned = earlier_.abandoned;
    const auto plan = Parts::load(parts_.plan_file());
    abandoned.study = plan ? plan->study : "";
    abandoned.source = plan ? plan->source : destination_.source();
    count_dropped(abandoned, parts_.folder());
  }

  void warn_of_damaged_part(const fs::path& file) {
    const auto task = std::ranges::find(tasks_, file, [&](const auto* one) { return parts_.file(stored_key(*one)); });
    if (task == tasks_.end()) return;
    earlier_.warnings.push_back(
        fmt::format("the part file {} is damaged; {} is computed again", quoted_path(file), (*task)->path()));
  }

  void abandon(Contents part) {
    auto& results = earlier_.abandoned.results;
    auto& entry = earlier_.abandoned.tasks.emplace_back(part.tasks[0]);
    // Several versions of a study may have given one label to different tasks.
    if (results.has(entry.path)) entry.path += '-' + text::fingerprint(entry.key).substr(0, 6);
    results.put(entry.path, std::move(part.results.group(part.tasks[0].path)));
    results.group(entry.path.substr(0, entry.path.rfind('/'))).display = record::Display::list;
  }

  void read_file() {
    const auto& file = destination_.file;
    std::error_code ignored;
    if (!store::becomes_visible(file, 0) || fs::file_size(file, ignored) == 0) return;
    try {
      old_ = store::read_result_file(file, destination_.arrays);
    } catch (const store::DamagedFile& error) {
      earlier_.warnings.push_back(fmt::format("{}; all tasks are computed again", error.what()));
      ++earlier_.dropped;
    } catch (const InputError& error) {
      throw InputError(fmt::format("the output exists, and highz {}. Pass --overwrite to replace it", error.what()));
    }
  }

  void sort_file(Contents old) {
    const auto& file = destination_.file;
    earlier_.dropped = count_dropped(old, file) + old.damaged.size();
    for (const auto& group : old.damaged) {
      earlier_.warnings.push_back(fmt::format("{} in {} is damaged or was changed, and is computed again",
                                              text::printable(group), quoted_path(file)));
    }
    take(std::move(old), by_key_);
  }

  /// Whether the study asks for this task, which another version of highz or libxc has computed.
  bool outdated(const Entry& entry) const {
    // The form of a key may differ between versions of highz.
    return ids_.contains(task_id(entry.key)) || (entry.build.version != version() && paths_.contains(entry.path));
  }

  /// Of the finished tasks at `place`, with a warning. Throws if they are another study's.
  std::size_t count_dropped(const Contents& old, const fs::path& place) {
    std::size_t unwanted = 0;
    std::size_t stale = 0;
    std::set<std::string> stale_builds;
    for (const auto& entry : old.tasks) {
      if (entry.status != Status::done || keys_.contains(entry.key)) continue;
      ++(outdated(entry) ? stale : unwanted);
      if (outdated(entry)) stale_builds.insert(entry.build.name());
    }
    if (unwanted > 0 && (old.source.empty() || old.source != destination_.source())) {
      throw InputError(fmt::format(
          "{} exists and holds the results of another study ({}). Pass --overwrite to replace them, or choose another "
          "output",
          quoted_path(place), text::quote(old.source.empty() ? old.study : old.source)));
    }
    if (unwanted > 0 && !may_grow_) {
      earlier_.warnings.push_back(
          fmt::format("the study no longer asks for {} in {}", count_of_results(unwanted), quoted_path(place)));
    }
    if (stale > 0) {
      earlier_.warnings.push_back(fmt::format("{} in {} came from {}, and will be computed again by {}",
                                              count_of_results(stale), quoted_path(place),
                                              fmt::join(stale_builds, " and "), this_build().name()));
    }
    return unwanted + stale;
  }

  const Destination& destination_;
  const study::Study& study_;
  Parts parts_;
  std::vector<Contents> whole_parts_;
  std::vector<fs::path> damaged_parts_;
  std::optional<Contents> old_;
  /// With the sequels.
  std::vector<const study::Task*> tasks_;
  /// Whether sequels are yet to come, which may be tasks that the study seems to have dropped.
  bool may_grow_ = false;
  std::set<std::string> keys_, paths_;
  /// Views of the keys.
  std::set<std::string_view> ids_;
  std::map<std::string, Stored> by_key_;
  Earlier earlier_;
};

}  // namespace

std::string Destination::source() const {
  if (study_file.empty()) return "";
  const auto folder = resolved(fs::absolute(file)).parent_path();
  return text::printable(resolved(fs::absolute(study_file)).lexically_relative(folder).string());
}

fs::path resolved(const fs::path& file) {
  constexpr int max_links = 16;
  std::error_code error;
  auto path = file;
  for (int links = 0; links < max_links && fs::is_symlink(path, error); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  if (path.is_relative()) return path;
  const auto canonical = fs::weakly_canonical(path, error);
  return error ? path : canonical;
}

void check_is_file(const fs::path& file) {
  std::error_code ignored;
  const bool folder = fs::is_directory(file, ignored) || !file.has_filename();
  if (folder || (fs::exists(file, ignored) && !fs::is_regular_file(file, ignored))) {
    throw InputError(
        fmt::format("the output {} is {}", quoted_path(file), folder ? "a folder, not a file" : "not a regular file"));
  }
}

Earlier find_earlier(const Destination& destination, const study::Study& study) {
  check_is_file(destination.file);
  return Survey(destination, study).run();
}

Contents read_results(const fs::path& file) { return read_results(file, store::Arrays::in_memory); }

Contents read_results(const fs::path& file, store::Arrays arrays) {
  const Parts parts(resolved(file));
  auto plan = Parts::load(parts.plan_file());
  const store::ArrayLoader loader(arrays);
  std::map<std::string, Stored> by_key;
  for (std::size_t i = 0; plan && i < plan->tasks.size(); ++i) {
    if (auto part = load_part(parts.file(plan->tasks[i].key), loader)) take(std::move(*part), by_key);
  }
  // The run may have ended meanwhile.
  if (std::error_code ignored; !plan || !fs::exists(parts.plan_file(), ignored))
    return store::read_result_file(file, arrays);
  try {
    take(store::read_result_file(file, arrays), by_key);
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): there is no file yet, or it is about to be replaced
  }
  for (auto& entry : plan->tasks) {
    auto& [outcome, build] = by_key[entry.key];
    if (outcome.record) {
      entry.status = Status::done;
      entry.build = build;
      plan->results.put(entry.path, std::move(*outcome.record));
    } else if (!outcome.error.empty()) {
      entry.status = Status::failed;
      entry.message = outcome.error;
    }
  }
  return std::move(*plan);
}

}  // namespace highz::run
