#include "highz/run/parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "functionals/libxc_use.hpp"
#include "highz/core/text.hpp"
#include "highz/core/version.hpp"
#include "highz/store/claim.hpp"
#include "highz/store/files.hpp"

namespace highz::run {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

constexpr Clock::duration shortest_interval = std::chrono::seconds(1);
/// The next state is due after this many times as long as the last one took to save.
constexpr int work_per_saving = 20;

constexpr std::string_view libxc_marker = " libxc=";

/// Whether its name is a text::fingerprint with this extension. Any other file in the folder is not ours.
bool has_hashed_name(const fs::path& file, std::string_view extension) {
  const auto stem = file.stem().string();
  return file.extension() == extension && stem.size() == text::fingerprint("").size() &&
         stem.find_first_not_of("0123456789abcdef") == std::string::npos;
}

std::vector<fs::path> listing(const fs::path& folder) {
  std::error_code ignored;
  return {fs::directory_iterator(folder, ignored), fs::directory_iterator()};
}

}  // namespace

store::Build this_build() { return {std::string(version()), std::string(commit()), functionals::libxc_version()}; }

std::string stored_key(const study::Task& task) {
  const auto libxc = task.uses_libxc ? std::string(libxc_marker) + functionals::libxc_version() : "";
  return text::printable(fmt::format("{} {}{}", version(), task.id(), libxc));
}

std::string_view task_id(std::string_view stored_key) {
  const auto id = stored_key.substr(stored_key.find(' ') + 1);
  const auto last_word = id.rfind(' ');
  return last_word != id.npos && id.substr(last_word).starts_with(libxc_marker) ? id.substr(0, last_word) : id;
}

store::Entry entry_of(const study::Task& task, const study::Outcome& outcome) {
  using store::Status;
  const auto status = outcome.record ? Status::done : outcome.error.empty() ? Status::pending : Status::failed;
  return {task.path(), stored_key(task), status, outcome.error, this_build()};
}

Parts::Parts(const fs::path& output) : folder_(output.string() + ".parts") {}

fs::path Parts::file(std::string_view key) const { return folder_ / (text::fingerprint(key) + ".h5"); }

std::vector<fs::path> Parts::files() const {
  auto all = listing(folder_);
  std::erase_if(all, [](const fs::path& file) { return !has_hashed_name(file, ".h5"); });
  std::ranges::sort(all);
  return all;
}

void Parts::clear() const {
  std::error_code ignored;
  // The plan goes first: readers take it to mean that the parts are there.
  fs::remove(plan_file(), ignored);
  for (const auto& file : listing(folder_)) {
    const bool temporary = file.extension() == ".tmp" && !store::Claim::is_claim(file);
    if (temporary || has_hashed_name(file, ".h5") || has_hashed_name(file, ".state")) fs::remove(file, ignored);
  }
}

void Parts::save(const study::Task& task, study::Outcome& outcome) const {
  store::Contents part{.tasks = {entry_of(task, outcome)}, .build = this_build()};
  if (outcome.record) part.results.put(task.path(), std::move(*outcome.record));
  const auto bytes = store::to_file(part);
  if (outcome.record) outcome.record = std::move(part.results.group(task.path()));
  store::write_sealed(file(part.tasks[0].key), bytes);
}

std::optional<store::Contents> Parts::load(const fs::path& file) {
  const auto bytes = store::read_sealed(file);
  if (!bytes) return std::nullopt;
  return store::from_file(store::from_hdf5(*bytes), file);
}

Checkpoint::Checkpoint(const Parts& parts, const study::Task& task, Team team)
    // The meaning of a state may change with any commit.
    : file_(parts.folder() / (text::fingerprint(stored_key(task) + this_build().name()) + ".state")),
      team_(std::move(team)),
      due_(Clock::now() + shortest_interval) {}

std::vector<double> Checkpoint::restore() const {
  const auto bytes = store::read_sealed(file_).value_or("");
  // A network file system may show some members an older file. Twelve hexadecimal digits fit into a double.
  Array seen = Array::Zero(team_.size);
  seen[team_.rank] = static_cast<double>(std::stoull(text::fingerprint(bytes).substr(0, 12), nullptr, 16));
  team_.add_up(seen);
  if (bytes.empty() || (seen != seen[0]).any()) return {};
  std::vector<double> state(bytes.size() / sizeof(double));
  std::memcpy(state.data(), bytes.data(), state.size() * sizeof(double));
  return state;
}

void Checkpoint::offer(const std::function<std::vector<double>()>& state) {
  const auto start = Clock::now();
  if (team_.rank != 0 || start < due_) return;
  const auto values = state();
  store::write_sealed(file_, {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)});
  due_ = Clock::now() + std::max(shortest_interval, work_per_saving * (Clock::now() - start));
}

void Checkpoint::remove() const {
  std::error_code ignored;
  if (team_.rank == 0) fs::remove(file_, ignored);
}

}  // namespace highz::run
