// An HDF5 file that is open for reading, and may be damaged.
#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

#include "highz/core/error.hpp"
#include "store/handle.hpp"

namespace highz::store {

class InputFile {
 public:
  /// Takes no lock. Throws InputError, naming the path and the cause.
  explicit InputFile(const std::filesystem::path& path);

  hid_t id() const { return file_; }
  std::size_t size() const { return size_; }
  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  std::size_t size_ = 0;
  /// What the library reads in place of a file with damaged heaps.
  std::shared_ptr<char> image_;
  h5::Handle file_;
};

/// "cannot read 'path': cause".
InputError unreadable(const std::filesystem::path& path, std::string_view cause);
InputError unreadable(const std::filesystem::path& path, const h5::Error& failure);

}  // namespace highz::store
