#include "highz/run/output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/store/files.hpp"
#include "store/additions.hpp"

namespace highz::run {
namespace {

namespace fs = std::filesystem;

/// Seconds to wait for another run to end: for one that was just killed, or for shards that end together.
constexpr double brief_patience = 0.3;
constexpr double shard_patience = 10;

/// The first of FILE.previous, FILE.previous.2, … that is free, or is a link to `same_as` that an earlier attempt made.
fs::path previous_name(const fs::path& file, const fs::path& same_as = {}) {
  std::error_code ignored;
  for (int number = 1;; ++number) {
    fs::path name = fmt::format("{}.previous{}", file.string(), number == 1 ? "" : fmt::format(".{}", number));
    const auto status = fs::symlink_status(name, ignored);
    if (!fs::exists(status) || (fs::is_regular_file(status) && fs::equivalent(name, same_as, ignored))) return name;
  }
}

}  // namespace

Output::Output(Destination destination, const study::Study& study, store::Shard shard, int launcher)
    : destination_(std::move(destination)),
      study_(study),
      launcher_(launcher),
      parts_(destination_.file),
      loader_(destination_.arrays) {
  check_is_file(destination_.file);
  claim_.emplace(parts_.folder(), shard, launcher, shard.count > 1 ? shard_patience : brief_patience);
  try {
    look_again();
  } catch (const store::WriteError& error) {
    throw InputError(error.what());
  }
}

void Output::look_again() {
  const store::Contents abandoned = std::exchange(earlier_, find_earlier(destination_, study_)).abandoned;
  // The plan of the run that left those parts has been replaced since.
  if (!abandoned.tasks.empty()) {
    earlier_.abandoned.study = abandoned.study;
    earlier_.abandoned.source = abandoned.source;
  }
  store::Contents plan{.study = study_.text, .source = destination_.source(), .build = this_build()};
  // Until the finishing steps have run, only the systems are fit to be shown.
  for (const auto* list : {&study_.tasks, &std::as_const(earlier_.sequels)}) {
    for (const auto& task : *list) {
      plan.tasks.push_back(entry_of(task, {}));
      plan.results.group(task.group).display = record::Display::hidden;
    }
  }
  for (const auto& table : study_.tables) {
    if (table.section->repeated) plan.results.group(table.section->name).display = record::Display::list;
  }
  store::write_sealed(parts_.plan_file(), store::to_file(plan));
}

Output::~Output() {
  draft_.reset();
  // A run that leaves no work, but only its claim and its plan, leaves no folder.
  std::error_code ignored;
  if (claim_ && std::distance(fs::directory_iterator(parts_.folder(), ignored), fs::directory_iterator()) == 2)
    fs::remove(parts_.plan_file(), ignored);
}

bool Output::take_over() {
  claim_.reset();
  // While another shard holds a claim, the merge is left to it.
  try {
    claim_.emplace(parts_.folder(), store::Shard{}, launcher_, 3 * brief_patience);
  } catch (const InputError&) {
    return false;
  }
  if (!store::becomes_visible(destination_.file, 0) && parts_.files().size() < study_.tasks.size()) return false;
  earlier_ = find_earlier(destination_, study_);
  return std::ranges::all_of(earlier_.outcomes,
                             [](const study::Outcome& outcome) { return outcome.record || !outcome.error.empty(); });
}

void Output::defer_arrays(const study::Task& task, record::Record& record) const {
  loader_.defer(record, parts_.file(stored_key(task)), task.path());
}

store::Draft& Output::draft() { return draft_ ? *draft_ : draft_.emplace(draft_file()); }

void Output::prepare(const study::Task& task, const record::Record& record) {
  try {
    if (drafts_ahead_) draft().prepare(task.path(), record);
  } catch (const std::exception&) {
    // If the cause lasts, commit() meets it too and reports it.
    draft_.reset();
    drafts_ahead_ = false;
  }
}

std::optional<fs::path> Output::commit(store::Contents& contents) {
  contents.source = destination_.source();
  contents.build = this_build();
  for (auto& entry : contents.tasks) {
    if (const auto reused = earlier_.builds.find(entry.key); reused != earlier_.builds.end())
      entry.build = reused->second;
  }
  std::optional<fs::path> previous;
  try {
    auto whole = std::move(draft());
    draft_.reset();
    store::to_file(contents, std::move(whole));
    std::error_code ignored;
    if (!copy_additions(contents) || (earlier_.dropped > 0 && fs::exists(destination_.file, ignored)))
      previous = keep_old_file();
    keep_abandoned_parts();
    store::move_into_place(draft_file(), destination_.file);
  } catch (...) {
    std::error_code ignored;
    fs::remove(draft_file(), ignored);
    throw;
  }
  // The parts are about to go, so deferred arrays are from here on read from the new file.
  loader_ = store::ArrayLoader(destination_.arrays);
  for (const auto& entry : contents.tasks) {
    if (entry.status == store::Status::done && contents.results.find_group(entry.path) != nullptr)
      loader_.defer(contents.results.group(entry.path), destination_.file, entry.path);
  }
  parts_.clear();
  claim_.reset();
  return previous;
}

bool Output::copy_additions(const store::Contents& contents) {
  const auto& file = destination_.file;
  std::error_code ignored;
  if (destination_.overwrite || !fs::exists(file, ignored) || fs::file_size(file, ignored) == 0) return true;
  try {
    const auto left_behind = store::copy_additions(file, draft_file(), contents.tasks);
    if (left_behind.empty()) return true;
    warnings_.push_back(text::printable(fmt::format("what was added as {} cannot be carried over whole to the new file",
                                                    fmt::join(left_behind, ", "))));
  } catch (const InputError&) {
    warnings_.emplace_back("anything that was added to the earlier file cannot be carried over, as it is unreadable");
  }
  return false;
}

fs::path Output::keep_old_file() {
  const auto& file = destination_.file;
  auto previous = previous_name(file, file);
  std::error_code error;
  fs::create_hard_link(file, previous, error);
  if (error && error != std::errc::file_exists) {
    const auto copy = parts_.folder() / "previous.tmp";
    fs::remove(copy, error);
    if (!fs::copy_file(file, copy, error)) throw store::cannot_write(previous, error.message());
    store::move_into_place(copy, previous);
  }
  warnings_.push_back(fmt::format("the earlier file is kept as '{}'", text::printable(previous.string())));
  return previous;
}

void Output::keep_abandoned_parts() {
  auto abandoned = std::exchange(earlier_.abandoned, {});
  if (abandoned.tasks.empty()) return;
  const auto temporary = parts_.folder() / "previous.tmp";
  const auto previous = previous_name(destination_.file);
  abandoned.build = this_build();
  store::to_file(abandoned, store::Draft(temporary));
  store::move_into_place(temporary, previous);
  warnings_.push_back(fmt::format("the results of the unfinished run that are not used are kept as '{}'",
                                  text::printable(previous.string())));
}

}  // namespace highz::run
