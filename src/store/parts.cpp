#include "highz/store/parts.hpp"

#include <algorithm>
#include <cstring>

#include "highz/core/text.hpp"
#include "highz/core/version.hpp"
#include "highz/store/files.hpp"
#include "highz/store/hdf5.hpp"

namespace highz::store {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

constexpr Clock::duration shortest_interval = std::chrono::seconds(1);

}  // namespace

Parts::Parts(const fs::path& output) : folder_(output.string() + ".parts") {}

fs::path Parts::file(std::string_view key) const { return folder_ / (text::fingerprint(key) + ".h5"); }

void Parts::save(const study::Task& task, study::Outcome& outcome) const {
  Contents part{.tasks = {entry_of(task, outcome)}};
  if (outcome.record) part.results.put(task.path(), std::move(*outcome.record));
  const auto bytes = to_file(part);
  if (outcome.record) outcome.record = std::move(part.results.group(task.path()));
  write_sealed(file(part.tasks[0].key), bytes);
}

std::optional<Contents> Parts::load(const fs::path& file) {
  const auto bytes = read_sealed(file);
  if (!bytes) return std::nullopt;
  return from_file(from_hdf5(*bytes), file);
}

Checkpoint::Checkpoint(const Parts& parts, const study::Task& task, Team team)
    // The meaning of a state may change with any commit.
    : file_(parts.folder() / (text::fingerprint(stored_key(task) + std::string(commit())) + ".state")),
      team_(std::move(team)),
      due_(Clock::now() + shortest_interval) {}

std::vector<double> Checkpoint::restore() const {
  const auto bytes = read_sealed(file_).value_or("");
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
  write_sealed(file_, {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)});
  due_ = Clock::now() + std::max(shortest_interval, 20 * (Clock::now() - start));
}

void Checkpoint::remove() const {
  std::error_code ignored;
  if (team_.rank == 0) fs::remove(file_, ignored);
}

}  // namespace highz::store
