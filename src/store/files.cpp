#include "highz/store/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <cstring>
#include <fstream>
#include <thread>

#include "highz/core/text.hpp"

namespace highz::store {
namespace {

namespace fs = std::filesystem;

using Pieces = std::initializer_list<std::string_view>;

/// Returns errno, or 0. Network file systems report a full disk as late as in close().
int write_file(const fs::path& path, Pieces pieces) {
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
  if (::close(file) != 0 && error == 0) error = errno;
  return error;
}

fs::path write_temporary(const fs::path& path, Pieces pieces, const fs::path& scratch) {
  auto temporary = scratch / fmt::format("{}.{}.tmp", host_name(), ::getpid());
  const int error = write_file(temporary, pieces);
  if (error == 0) return temporary;
  ::unlink(temporary.c_str());
  throw cannot_write(path, std::strerror(error));
}

/// Returns errno, or 0.
int synchronize(const fs::path& path) {
  const int file = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return errno;
  const int error = ::fsync(file) != 0 && errno != EINVAL ? errno : 0;
  ::close(file);
  return error;
}

void copy_permissions(const fs::path& model, const fs::path& path) {
  struct stat status{};
  if (::stat(model.c_str(), &status) != 0) return;
  // Either may be refused: to a user outside the group, or on a file system without permissions.
  [[maybe_unused]] const int refused = ::chown(path.c_str(), static_cast<uid_t>(-1), status.st_gid);
  ::chmod(path.c_str(), status.st_mode & ALLPERMS);
}

/// `error` is that of an earlier step, or 0.
void rename_or_remove(const fs::path& temporary, const fs::path& path, int error) {
  if (error == 0 && ::rename(temporary.c_str(), path.c_str()) != 0) error = errno;
  if (error == 0) return;
  ::unlink(temporary.c_str());
  throw cannot_write(path, std::strerror(error));
}

}  // namespace

WriteError cannot_write(const fs::path& path, std::string_view cause) {
  return WriteError{fmt::format("cannot write '{}': {}", text::printable(path.string()), cause)};
}

void move_into_place(const fs::path& finished, const fs::path& path) {
  const int error = synchronize(finished);
  copy_permissions(path, finished);
  rename_or_remove(finished, path, error);
  // The new name must be on the disk too before the caller removes what the file was made from.
  synchronize(fs::absolute(path).parent_path());
}

void write_whole(const fs::path& path, std::string_view bytes, const fs::path& scratch) {
  move_into_place(write_temporary(path, {bytes}, scratch), path);
}

void write_sealed(const fs::path& path, std::string_view bytes) {
  rename_or_remove(write_temporary(path, {bytes, text::fingerprint(bytes)}, path.parent_path()), path, 0);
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

bool becomes_visible(const fs::path& path, double patience) {
  using Clock = std::chrono::steady_clock;
  const auto deadline = Clock::now() + std::chrono::duration<double>(patience);
  std::error_code ignored;
  for (int attempt = 0; !fs::exists(path, ignored); ++attempt) {
    if (attempt > 0 && Clock::now() > deadline) return false;
    if (attempt > 0) std::this_thread::sleep_for(std::chrono::milliseconds(100));
    // Opening a folder makes NFS ask the server whether it has changed; see "lookupcache" in nfs(5).
    fs::path folder;
    for (const auto& name : fs::absolute(path).parent_path()) {
      const fs::directory_iterator opened(folder /= name, ignored);
    }
  }
  return true;
}

std::string host_name() {
  std::array<char, 65> name{};
  ::gethostname(name.data(), name.size() - 1);
  return name.data();
}

}  // namespace highz::store
