// Records to and from HDF5.
//
//     write_whole("a.h5", Draft().finish(record), ".");
//     assert(read_hdf5("a.h5") == record);
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "highz/record/record.hpp"

namespace highz::store {

/// An HDF5 file in the making. All its numbers are covered by checksums of the HDF5 library.
class Draft {
 public:
  /// In memory.
  Draft();
  /// On disk, so that it may be larger than the memory. The file is removed unless it is finished. Every call may throw
  /// WriteError, after which the draft is of no further use.
  explicit Draft(const std::filesystem::path& file);
  Draft(Draft&&) noexcept;
  ~Draft();

  /// Writes a group ahead of time, to spare finish() the work if its record holds an equal one at this path.
  void prepare(const std::string& path, const record::Record& record);
  /// Writes the record as the root group. Returns the bytes of a draft in memory, and nothing for one on disk.
  std::string finish(const record::Record& record) &&;

 private:
  class Writer;
  std::unique_ptr<Writer> writer_;
};

/// Leaves out what a Record cannot hold. Takes no lock. Throws InputError, naming the path and the cause, for a file
/// that is missing, not HDF5, truncated or damaged.
record::Record read_hdf5(const std::filesystem::path& path);

/// The same for the bytes of a file.
record::Record from_hdf5(const std::string& bytes);

/// Where the long arrays of finished tasks are kept. With record::Data::deferred arrays on disk, a study may be far
/// larger than the memory.
enum class Arrays { in_memory, on_disk };

/// Reads deferred arrays back from their files, of which it keeps the last one open.
class ArrayLoader {
 public:
  explicit ArrayLoader(Arrays arrays);

  /// Frees the long arrays of a record that `file` holds as the group `path`; nothing for Arrays::in_memory.
  /// This makes no call to the HDF5 library, so any thread may do it.
  void defer(record::Record& record, const std::filesystem::path& file, const std::string& path) const;

 private:
  class OpenFile;
  std::shared_ptr<OpenFile> open_file_;
};

}  // namespace highz::store
