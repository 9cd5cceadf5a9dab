#include <fmt/format.h>
#include <hdf5_hl.h>

#include <map>
#include <optional>
#include <vector>

#include "highz/store/files.hpp"
#include "highz/store/records.hpp"
#include "store/handle.hpp"
#include "store/inventory.hpp"

namespace highz::store {
namespace {

using h5::check;
using h5::Handle;

/// Keeps the order of creation, and leaves out time stamps so that equal results give equal files.
Handle creation_list(hid_t kind) {
  Handle list(H5Pcreate(kind));
  check(H5Pset_obj_track_times(list, false));
  if (kind != H5P_DATASET_CREATE) {
    check(H5Pset_link_creation_order(list, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
    check(H5Pset_attr_creation_order(list, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  }
  return list;
}

/// Puts the values under a checksum. A small dataset lies in its header, which has one; a large one is cut into chunks
/// with a Fletcher-32 checksum each. The library has no checksums for the characters of strings.
Handle layout_for(const record::Data& data) {
  // A header holds 64 KiB; a string's address takes 16 bytes.
  constexpr std::size_t most_in_header = 60000;
  constexpr std::size_t chunk_bytes = 1U << 18U;
  const bool strings = std::holds_alternative<std::vector<std::string>>(data.values);
  const std::size_t bytes = data.size() * (strings ? 16 : 8);
  auto list = creation_list(H5P_DATASET_CREATE);
  if (bytes > 0 && bytes <= most_in_header) check(H5Pset_layout(list, H5D_COMPACT));
  if (bytes <= most_in_header || strings) return list;
  const auto chunks = bytes / chunk_bytes + 1;
  std::vector<hsize_t> chunk(data.shape.begin(), data.shape.end());
  chunk[0] = (chunk[0] + chunks - 1) / chunks;
  check(H5Pset_chunk(list, static_cast<int>(chunk.size()), chunk.data()));
  check(H5Pset_fletcher32(list));
  return list;
}

/// Makes the library keep a file's memory in `bytes`. (H5Fget_file_image, the plain way to get at it, leaves a wrong
/// checksum in the superblock.)
void keep_in(hid_t access, std::string& bytes) {
  H5FD_file_image_callbacks_t callbacks{};
  callbacks.image_realloc = [](void*, std::size_t size, H5FD_file_image_op_t, void* target) -> void* {
    try {
      auto& image = *static_cast<std::string*>(target);
      // A large array is followed by small things, which should not make it move.
      if (size > image.capacity()) image.reserve(size + size / 4);
      image.resize(size);
      return image.data();
    } catch (const std::bad_alloc&) {
      return nullptr;
    }
  };
  callbacks.image_free = [](void*, H5FD_file_image_op_t, void*) -> herr_t { return 0; };
  callbacks.udata_copy = [](void* target) { return target; };
  callbacks.udata_free = [](void*) -> herr_t { return 0; };
  callbacks.udata = &bytes;
  check(H5Pset_file_image_callbacks(access, &callbacks));
}

/// At `path` or, if that is empty, in `bytes`.
Handle create_file(const std::filesystem::path& path, std::string& bytes) {
  const auto access = path.empty() ? h5::memory_access() : h5::disk_access();
  if (path.empty()) keep_in(access, bytes);
  // The format of HDF5 1.8 is the oldest with checksums on its metadata.
  check(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
  const auto name = path.empty() ? h5::memory_name() : path.string();
  return Handle(H5Fcreate(name.c_str(), H5F_ACC_TRUNC, creation_list(H5P_FILE_CREATE), access));
}

}  // namespace

class Draft::Writer {
 public:
  explicit Writer(std::filesystem::path path) : path_(std::move(path)) {
    check(H5Pset_char_encoding(link_list_, H5T_CSET_UTF8));
    // Another process may still have an earlier file of this name open.
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
    attempt([&] { file_ = create_file(path_, bytes_); });
  }
  Writer(const Writer&) = delete;
  Writer& operator=(const Writer&) = delete;

  ~Writer() {
    if (path_.empty() || finished_) return;
    // Closing would write more, and the library does not recover from a failure there. So the file stays open, empty.
    file_.release();
    std::error_code ignored;
    std::filesystem::resize_file(path_, 0, ignored);
    std::filesystem::remove(path_, ignored);
  }

  template <class Step>
  void attempt(const Step& step) const {
    try {
      step();
    } catch (const h5::Error& error) {
      if (path_.empty()) throw;
      throw cannot_write(path_, h5::write_failure(error));
    }
  }

  void prepare(const std::string& path, const record::Record& record) {
    if (prepared_.empty()) create_group(file_, waiting_room);
    const auto place = fmt::format("{}/{}", waiting_room, prepared_.size());
    write(create_group(file_, place), record, path + '/');
    prepared_.emplace(path, Prepared{checksum(record), place});
  }

  std::string finish(const record::Record& record) {
    write(file_, record, "");
    if (!prepared_.empty()) check(H5Ldelete(file_, waiting_room, H5P_DEFAULT));
    check(H5Fflush(file_, H5F_SCOPE_GLOBAL));
    const std::size_t size = path_.empty() ? check(H5Fget_file_image(file_, nullptr, 0)) : 0;
    check(H5Fclose(file_.release()));
    finished_ = true;
    bytes_.resize(size);
    return std::move(bytes_);
  }

 private:
  /// Holds the prepared groups. (Anonymous groups would do, but HDF5 1.10 corrupts a file that has thousands.)
  static constexpr const char* waiting_room = ".prepared";

  struct Prepared {
    std::string content, place;
  };

  Handle create_group(hid_t parent, const std::string& name) const {
    return Handle(H5Gcreate2(parent, name.c_str(), link_list_, group_list_, H5P_DEFAULT));
  }

  void write(hid_t group, const record::Record& record, const std::string& prefix) const {
    if (record.display != record::Display::object) {
      write(group, h5::display_attribute, std::string(h5::display_names.at(static_cast<int>(record.display))));
    }
    for (const auto& [name, value] : record.attributes) write(group, name.c_str(), value);
    std::map<std::string, Handle> written;
    for (const auto& dataset : record.datasets) {
      const auto& handle = written.emplace(dataset.name, write(group, dataset)).first->second;
      if (dataset.is_scale()) check(H5DSset_scale(handle, dataset.name.c_str()));
    }
    for (const auto& dataset : record.datasets) {
      for (unsigned axis = 0; !dataset.is_scale() && axis < dataset.axes.size(); ++axis) {
        check(H5DSattach_scale(written.at(dataset.name), written.at(dataset.axes[axis]), axis));
      }
    }
    for (const auto& child : record.groups) {
      const auto path = prefix + child.name;
      if (const auto ready = prepared_.find(path);
          ready != prepared_.end() && ready->second.content == checksum(child)) {
        check(H5Lmove(file_, ready->second.place.c_str(), group, child.name.c_str(), link_list_, H5P_DEFAULT));
      } else {
        write(create_group(group, child.name), child, path + '/');
      }
    }
  }

  void write(hid_t object, const char* name, hid_t type, const void* value) const {
    check(H5Awrite(Handle(H5Acreate2(object, name, type, scalar_, H5P_DEFAULT, H5P_DEFAULT)), type, value));
  }

  void write(hid_t object, const char* name, const record::Value& value) const {
    if (const auto* flag = std::get_if<bool>(&value)) {
      // netCDF readers drop the enumeration that h5py uses for flags.
      const std::int8_t byte = *flag ? 1 : 0;
      write(object, name, H5T_NATIVE_INT8, &byte);
    } else if (const auto* integer = std::get_if<std::int64_t>(&value)) {
      write(object, name, H5T_NATIVE_INT64, integer);
    } else if (const auto* real = std::get_if<double>(&value)) {
      write(object, name, H5T_NATIVE_DOUBLE, real);
    } else {
      const char* text = std::get<std::string>(value).c_str();
      write(object, name, string_, static_cast<const void*>(&text));
    }
  }

  Handle write(hid_t group, const record::Dataset& dataset) const {
    std::optional<record::Data> loaded;
    const auto& data = dataset.data.deferred ? loaded.emplace(dataset.data.loaded()) : dataset.data;
    hid_t type = string_;
    const void* values = nullptr;
    std::vector<const char*> pointers;
    if (const auto* reals = std::get_if<std::vector<double>>(&data.values)) {
      type = H5T_NATIVE_DOUBLE;
      values = reals->data();
    } else if (const auto* integers = std::get_if<std::vector<std::int64_t>>(&data.values)) {
      type = H5T_NATIVE_INT64;
      values = integers->data();
    } else {
      for (const auto& text : std::get<std::vector<std::string>>(data.values)) pointers.push_back(text.c_str());
      values = static_cast<const void*>(pointers.data());
    }
    const std::vector<hsize_t> shape(data.shape.begin(), data.shape.end());
    const Handle space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
    Handle handle(H5Dcreate2(group, dataset.name.c_str(), type, space, link_list_, layout_for(data), H5P_DEFAULT));
    if (data.size() > 0) check(H5Dwrite(handle, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
    write(handle, "units", dataset.units);
    write(handle, "long_name", dataset.long_name);
    return handle;
  }

  /// Empty for a file in memory.
  std::filesystem::path path_;
  std::string bytes_;
  Handle file_;
  bool finished_ = false;
  std::map<std::string, Prepared> prepared_;
  Handle string_ = h5::string_type();
  Handle scalar_{H5Screate(H5S_SCALAR)};
  Handle link_list_{H5Pcreate(H5P_LINK_CREATE)};
  Handle group_list_ = creation_list(H5P_GROUP_CREATE);
};

Draft::Draft() : Draft(std::filesystem::path()) {}

Draft::Draft(const std::filesystem::path& file) {
  h5::start();
  writer_ = std::make_unique<Writer>(file);
}

Draft::Draft(Draft&&) noexcept = default;
Draft::~Draft() = default;

void Draft::prepare(const std::string& path, const record::Record& record) {
  writer_->attempt([&] { writer_->prepare(path, record); });
}

std::string Draft::finish(const record::Record& record) && {
  const auto writer = std::move(writer_);
  std::string bytes;
  writer->attempt([&] { bytes = writer->finish(record); });
  return bytes;
}

}  // namespace highz::store
