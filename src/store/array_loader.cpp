#include <fmt/format.h>

#include <cstdint>
#include <vector>

#include "highz/core/text.hpp"
#include "highz/store/files.hpp"
#include "highz/store/records.hpp"
#include "store/inventory.hpp"

namespace highz::store {
namespace {

/// A shorter array takes no more memory than the note of where it lies.
constexpr std::size_t shortest_deferred = 32;

struct StoredGroup {
  std::string file, path;
};

template <class Number>
record::Data read_all(hid_t dataset, hid_t type) {
  std::vector<Number> values(h5::check(H5Sget_simple_extent_npoints(h5::Handle(H5Dget_space(dataset)))));
  h5::check(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  return {std::move(values)};
}

}  // namespace

class ArrayLoader::OpenFile {
 public:
  /// Throws unless the file still holds the values with this checksum.
  record::Data read(const StoredGroup& group, const std::string& name, const record::Data::Deferred& expected) {
    const auto path = h5::joined(group.path, name);
    record::Data data;
    try {
      const auto dataset = h5::open_object(open(group.file), path);
      const bool real = H5Tget_class(h5::Handle(H5Dget_type(dataset))) == H5T_FLOAT;
      data = real ? read_all<double>(dataset, H5T_NATIVE_DOUBLE) : read_all<std::int64_t>(dataset, H5T_NATIVE_INT64);
    } catch (const h5::Error&) {  // NOLINT(bugprone-empty-catch): without values, the checksum differs
    }
    if (checksum(data) == expected.checksum) return data;
    throw std::runtime_error(text::printable(
        fmt::format("cannot read {} from '{}', which was changed or removed while highz ran; run the command again",
                    path, group.file)));
  }

 private:
  hid_t open(const std::string& file) {
    if (file == name_) return handle_;
    h5::start();
    // Another rank may have written it a moment ago.
    becomes_visible(file);
    handle_ = h5::Handle(H5Fopen(file.c_str(), H5F_ACC_RDONLY, h5::disk_access()));
    name_ = file;
    return handle_;
  }

  std::string name_;
  h5::Handle handle_;
};

ArrayLoader::ArrayLoader(Arrays arrays)
    : open_file_(arrays == Arrays::on_disk ? std::make_shared<OpenFile>() : nullptr) {}

void ArrayLoader::defer(record::Record& record, const std::filesystem::path& file, const std::string& path) const {
  if (!open_file_) return;
  class StoredArray : public record::Data::Deferred {
   public:
    StoredArray(const record::Dataset& dataset, std::shared_ptr<OpenFile> file, std::shared_ptr<StoredGroup> group)
        : Deferred(dataset.data.size(), store::checksum(dataset.data)),
          file_(std::move(file)),
          group_(std::move(group)),
          name_(dataset.name) {}
    record::Data load() const override { return file_->read(*group_, name_, *this); }

   private:
    std::shared_ptr<OpenFile> file_;
    std::shared_ptr<StoredGroup> group_;
    std::string name_;
  };
  const auto group = std::make_shared<StoredGroup>(StoredGroup{std::filesystem::absolute(file).string(), path});
  record.datasets.shrink_to_fit();
  for (auto& dataset : record.datasets) {
    auto& data = dataset.data;
    if (std::holds_alternative<std::vector<std::string>>(data.values) || data.size() < shortest_deferred) continue;
    data.deferred = std::make_shared<StoredArray>(dataset, open_file_, group);
    data.values = std::vector<double>();
  }
  for (auto& child : record.groups) defer(child, file, h5::joined(path, child.name));
}

}  // namespace highz::store
