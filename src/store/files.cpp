#include "highz/store/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "highz/core/text.hpp"

namespace highz::store {
namespace {

namespace fs = std::filesystem;

using Pieces = std::initializer_list<std::string_view>;

/// Returns errno, or 0. Network file systems report a full disk as late as in close().
int write_file(const fs::path& path, Pieces pieces, bool sync) {
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file < 0) return errno;
  int error = 0;
  for (std::string_view bytes : pieces) {
    while (!bytes.empty() && error == 0) {
      const auto written = ::write(file, bytes.data(), bytes.size());
      if (written >= 0) {
        bytes.remove_prefix(written);
      } else if (errno != EINTR) {
        error = errno;
      }
    }
  }
  if (error == 0 && sync && ::fsync(file) != 0 && errno != EINVAL) error = errno;
  if (::close(file) != 0 && error == 0) error = errno;
  return error;
}

void write_and_rename(const fs::path& path, Pieces pieces, const fs::path& scratch, bool sync) {
  const auto temporary = scratch / fmt::format("{}.{}.tmp", host_name(), ::getpid());
  int error = write_file(temporary, pieces, sync);
  if (error == 0 && ::rename(temporary.c_str(), path.c_str()) != 0) error = errno;
  if (error == 0) return;
  ::unlink(temporary.c_str());
  throw WriteError(fmt::format("cannot write '{}': {}", text::printable(path.string()), std::strerror(error)));
}

}  // namespace

void write_whole(const fs::path& path, std::string_view bytes, const fs::path& scratch) {
  write_and_rename(path, {bytes}, scratch, true);
  // The new name must be on the disk too before the caller removes what the file was made from.
  if (const int folder = ::open(fs::absolute(path).parent_path().c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
    ::fsync(folder);
    ::close(folder);
  }
}

void write_sealed(const fs::path& path, std::string_view bytes) {
  write_and_rename(path, {bytes, text::fingerprint(bytes)}, path.parent_path(), false);
}

std::optional<std::string> read_sealed(const fs::path& path) {
  const auto seal_size = text::fingerprint("").size();
  std::error_code error;
  const auto size = fs::file_size(path, error);
  if (error || size < seal_size) return std::nullopt;
  std::string bytes(size, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
    return std::nullopt;
  const auto seal = bytes.substr(size - seal_size);
  bytes.resize(size - seal_size);
  if (seal != text::fingerprint(bytes)) return std::nullopt;
  return bytes;
}

std::string host_name() {
  std::array<char, 65> name{};
  ::gethostname(name.data(), name.size() - 1);
  return name.data();
}

}  // namespace highz::store
