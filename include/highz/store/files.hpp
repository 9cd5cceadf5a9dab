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

/// "cannot write 'path': cause".
WriteError cannot_write(const std::filesystem::path& path, std::string_view cause);

/// Waits until a finished file is on the disk, and renames it to `path`, on the same file system. It takes over the
/// permissions and the group of a file that it replaces. Throws WriteError, and then leaves that file as it was.
void move_into_place(const std::filesystem::path& finished, const std::filesystem::path& path);

/// Writes a temporary file in `scratch`, a folder of the same file system, waits until it is on the disk, and renames
/// it. Throws WriteError, and then leaves an earlier file as it was.
void write_whole(const std::filesystem::path& path, std::string_view bytes, const std::filesystem::path& scratch);

/// Writes the bytes and their checksum beside the file and renames them, without waiting for the disk. HDF5 readers
/// ignore the checksum. Throws WriteError.
void write_sealed(const std::filesystem::path& path, std::string_view bytes);

/// The bytes given to write_sealed; nothing if the file is missing or damaged.
std::optional<std::string> read_sealed(const std::filesystem::path& path);

/// Whether a file that another machine has made can be seen from this one, within `patience` seconds. A network file
/// system may remember for a minute that a name was missing, unless the folder is opened anew.
bool becomes_visible(const std::filesystem::path& path, double patience = 5);

std::string host_name();

}  // namespace highz::store
