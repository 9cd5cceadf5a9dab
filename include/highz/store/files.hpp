// Files that are whole or absent.
#pragma once

#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace highz::store {

/// A file could not be written: a full disk, a quota, no permission.
struct WriteError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Writes a temporary file in `scratch`, a folder of the same file system, waits until it is on the disk, and renames
/// it. Throws WriteError, and then leaves an earlier file as it was.
void write_whole(const std::filesystem::path& path, std::string_view bytes, const std::filesystem::path& scratch);

/// Writes the bytes and their checksum beside the file and renames them, without waiting for the disk. HDF5 readers
/// ignore the checksum. Throws WriteError.
void write_sealed(const std::filesystem::path& path, std::string_view bytes);

/// The bytes given to write_sealed; nothing if the file is missing or damaged.
std::optional<std::string> read_sealed(const std::filesystem::path& path);

std::string host_name();

}  // namespace highz::store
