// The layout of a result file; see docs/reference/file-format.md.
#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "highz/core/error.hpp"
#include "highz/store/records.hpp"

namespace highz::store {

/// A reader accepts any minor version of its own major version.
inline constexpr int format_major = 1;
inline constexpr int format_minor = 1;

/// The program that made a result.
struct Build {
  std::string version = "unknown", commit = "unknown", libxc = "unknown";

  /// "highz 0.2.0 (commit 0123abcd, libxc 5.2.3)".
  std::string name() const;
  bool operator==(const Build&) const = default;
};

enum class Status { done, failed, pending };

/// A row of /tasks.
struct Entry {
  std::string path;
  /// What a later run recognises the result by.
  std::string key;
  Status status = Status::pending;
  std::string message;
  Build build;
};

struct Contents {
  /// The study's text.
  std::string study;
  /// The study file, relative to the result file's folder; empty for a command.
  std::string source;
  std::vector<Entry> tasks;
  /// Every group but /tasks.
  record::Record results;
  /// What wrote the file and made its fits. Writing takes only libxc's version from here, and knows the rest.
  Build build;
  /// The groups that reading has left out, since they are not as they were written. Their tasks are pending.
  std::vector<std::string> damaged;
};

/// How many finished tasks each build computed. The writer of the file comes first, even if it computed none.
std::vector<std::pair<Build, std::size_t>> builds(const Contents& contents);

/// Finishes the draft as a result file, and returns what Draft::finish does. The results are only lent, to save a copy.
std::string to_file(Contents& contents, Draft draft = {});

/// From the root of the file at `path`. Throws InputError unless highz wrote it, in a format that this version reads.
Contents from_file(record::Record root, const std::filesystem::path& path);

/// highz wrote the file, but its list of tasks cannot be read.
struct DamagedFile : InputError {
  using InputError::InputError;
};

/// Reads what highz wrote into the file, group by group, and compares each with its checksum. Throws as read_hdf5 and
/// from_file do, or DamagedFile.
Contents read_result_file(const std::filesystem::path& path, Arrays arrays = Arrays::in_memory);

}  // namespace highz::store
