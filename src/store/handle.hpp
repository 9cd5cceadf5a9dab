// The HDF5 C API, with exceptions and ownership.
#pragma once

#include <hdf5.h>

#include <array>
#include <cerrno>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace highz::store::h5 {

struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Passes on a result of the library; for a negative one, throws the innermost cause on its error stack.
template <class Status>
Status check(Status status) {
  if (status >= 0) return status;
  if (errno == ENOMEM) throw std::bad_alloc();
  std::string cause = "the HDF5 library gives no reason";
  const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* out) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(out) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &cause);
  throw Error(cause);
}

/// Owns an identifier of any kind.
class Handle {
 public:
  Handle() = default;
  explicit Handle(hid_t id) : id_(check(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() { close(); }
  void close() {
    if (id_ >= 0) H5Idec_ref(std::exchange(id_, H5I_INVALID_HID));
  }
  /// Gives up the identifier without closing it.
  hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }
  operator hid_t() const { return id_; }

 private:
  hid_t id_ = H5I_INVALID_HID;
};

/// Call before anything else: errors become exceptions, so the library need not print them.
inline void start() {
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  errno = 0;
}

/// Variable-length UTF-8.
inline Handle string_type() {
  Handle type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, H5T_VARIABLE));
  check(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

/// Access to a file that lives in memory alone.
inline Handle memory_access() {
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
  check(H5Pset_fapl_core(access, 1U << 18U, false));
  return access;
}

/// Access to a file on disk, without locks and in memory that does not grow with the file.
Handle disk_access();

/// The cause of a failed write, in the words of the operating system where the library quotes them.
std::string write_failure(const Error& error);

/// Both in the order of creation or, where that was not kept, of names.
std::vector<std::string> attribute_names(hid_t object);
std::vector<std::string> link_names(hid_t group);

/// Whether the link is neither soft nor external.
bool is_hard_link(hid_t group, const std::string& name);

/// "a/b"; the root's path is empty.
inline std::string joined(const std::string& path, const std::string& name) {
  return path.empty() ? name : path + '/' + name;
}

/// The group or dataset at such a path.
inline Handle open_object(hid_t file, const std::string& path) {
  return Handle(H5Oopen(file, ('/' + path).c_str(), H5P_DEFAULT));
}

/// The library looks for a file on disk even when it is to stay in memory, and tells open files apart by their names.
/// These are all different, and nothing on disk can have one.
inline std::string memory_name() {
  static unsigned long count = 0;
  return "/dev/null/" + std::to_string(count++);
}

/// The group attribute that holds a record::Display other than the first, and its values.
inline constexpr const char* display_attribute = "display";
inline constexpr std::array<std::string_view, 5> display_names{"object", "table", "list", "hidden", "rows"};

}  // namespace highz::store::h5
