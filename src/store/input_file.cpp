// HDF5 keeps the characters of strings in "global heaps", which have no checksum, and the library loops for ever on a
// heap with zeros in it. So the heaps are checked here first, and the library gets a view of the file in which the
// damaged ones lack their signature: it then reports an error for their strings, and reads everything else.
// The layout is in section III.E of the HDF5 File Format Specification.
#include "store/input_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <hdf5_hl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <functional>
#include <vector>

#include "highz/core/text.hpp"

namespace highz::store {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view heap_signature{"GCOL\1\0\0\0", 8};
/// Of a heap and of each object in it. Its second half is the size.
constexpr std::size_t heap_header_bytes = 16;

std::uint64_t little_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (std::size_t i = bytes.size(); i > 0; --i) value = value << 8U | static_cast<unsigned char>(bytes[i - 1]);
  return value;
}

/// Fewer at the end of the file.
std::string bytes_at(std::ifstream& file, std::size_t offset, std::size_t count) {
  std::string bytes(count, '\0');
  file.clear();
  file.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), static_cast<std::streamsize>(count));
  bytes.resize(file.gcount());
  return bytes;
}

/// Whether its objects follow each other up to its end.
bool heap_is_sound(std::ifstream& file, std::size_t offset, std::size_t file_size) {
  const auto size = little_endian(bytes_at(file, offset + 8, 8));
  if (size < heap_header_bytes || size > file_size - offset) return false;
  const auto bytes = bytes_at(file, offset, size);
  for (auto rest = std::string_view(bytes).substr(heap_header_bytes); rest.size() >= heap_header_bytes;) {
    const bool free_space = little_endian(rest.substr(0, 2)) == 0;
    const auto length = little_endian(rest.substr(8, 8));
    const auto step = free_space ? length : heap_header_bytes + (length + 7) / 8 * 8;
    if (length > rest.size() || step > rest.size() || step < heap_header_bytes) return false;
    rest.remove_prefix(step);
  }
  return true;
}

std::vector<std::size_t> damaged_heaps(std::ifstream& file, std::size_t file_size) {
  constexpr std::size_t block_bytes = 1U << 18U;
  std::vector<std::size_t> offsets;
  for (std::size_t start = 0; start < file_size; start += block_bytes) {
    const auto block = bytes_at(file, start, block_bytes + heap_signature.size() - 1);
    for (auto at = block.find(heap_signature); at != std::string::npos; at = block.find(heap_signature, at + 1)) {
      if (!heap_is_sound(file, start + at, file_size)) offsets.push_back(start + at);
    }
  }
  return offsets;
}

/// The file's bytes, with changes that stay in memory.
std::shared_ptr<char> private_view(const fs::path& path, std::size_t size) {
  const int file = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  void* view = ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE, file, 0);
  ::close(file);
  if (view == MAP_FAILED) throw unreadable(path, "the HDF5 file is damaged");
  return {static_cast<char*>(view), [size](char* bytes) { ::munmap(bytes, size); }};
}

}  // namespace

InputFile::InputFile(const fs::path& path) : path_(path) {
  std::error_code error;
  if (fs::is_directory(path, error)) throw unreadable(path, "it is a folder, not a file");
  size_ = fs::file_size(path, error);
  if (error) throw unreadable(path, error == std::errc::not_supported ? "it is not a regular file" : error.message());
  std::ifstream stream(path, std::ios::binary);
  if (!stream) throw unreadable(path, std::strerror(errno));
  if (size_ == 0) throw unreadable(path, "it is empty, and not an HDF5 file");
  h5::start();
  try {
    file_ = h5::Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, h5::disk_access()));
    const auto damaged = damaged_heaps(stream, size_);
    if (damaged.empty()) return;
    image_ = private_view(path, size_);
    for (const auto offset : damaged) image_.get()[offset] = '\0';
    file_ =
        h5::Handle(H5LTopen_file_image(image_.get(), size_, H5LT_FILE_IMAGE_DONT_COPY | H5LT_FILE_IMAGE_DONT_RELEASE));
  } catch (const h5::Error& failure) {
    throw unreadable(path, failure);
  }
}

InputError unreadable(const fs::path& path, std::string_view cause) {
  return InputError{fmt::format("cannot read '{}': {}", text::printable(path.string()), cause)};
}

InputError unreadable(const fs::path& path, const h5::Error& failure) {
  const std::string_view cause = failure.what();
  if (cause.find("signature not found") != std::string_view::npos) return unreadable(path, "it is not an HDF5 file");
  if (cause.find("truncated") != std::string_view::npos) return unreadable(path, "the HDF5 file is truncated");
  return unreadable(path, fmt::format("the HDF5 file is damaged or truncated ({})", text::printable(cause)));
}

}  // namespace highz::store
