// The layout of a result file; see docs/reference/file-format.md.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "highz/store/hdf5.hpp"
#include "highz/study/study.hpp"

namespace highz::store {

/// A reader accepts any minor version of its own major version.
inline constexpr int format_major = 1;
inline constexpr int format_minor = 0;

enum class Status { done, failed, pending };

/// A row of /tasks.
struct Entry {
  std::string path;
  /// From stored_key.
  std::string key;
  Status status = Status::pending;
  std::string message;
};

struct Contents {
  /// The study's text.
  std::string study;
  /// The study file, relative to the result file's folder; empty for a command.
  std::string source;
  std::vector<Entry> tasks;
  /// Every group but /tasks.
  study::Record results;
};

/// What a stored result is recognised by: the task's id and the program's version.
std::string stored_key(const study::Task& task);

Entry entry_of(const study::Task& task, const study::Outcome& outcome);

/// The bytes of the HDF5 file. The results are only lent, to save a copy of them.
std::string to_file(Contents& contents, Draft draft = {});

/// From the root of the file at `path`. Throws InputError unless highz wrote it, in a format that this version reads.
Contents from_file(study::Record root, const std::filesystem::path& path);

}  // namespace highz::store
