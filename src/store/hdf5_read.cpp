#include "store/hdf5_read.hpp"

#include <fmt/format.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <cstring>
#include <optional>
#include <vector>

#include "highz/store/records.hpp"
#include "store/input_file.hpp"

namespace highz::store {
namespace {

using h5::check;
using h5::Handle;

/// Reads an attribute or a dataset as the given type.
using Transfer = std::function<herr_t(hid_t type, void* values)>;

std::vector<std::string> read_strings(hid_t type, std::size_t count, const Transfer& transfer) {
  std::vector<std::string> strings;
  if (count == 0) return strings;
  if (check(H5Tis_variable_str(type)) > 0) {
    std::vector<char*> pointers(count);
    check(transfer(type, static_cast<void*>(pointers.data())));
    for (char* pointer : pointers) {
      strings.emplace_back(pointer == nullptr ? "" : pointer);
      H5free_memory(pointer);
    }
    return strings;
  }
  const auto width = H5Tget_size(type);
  std::string bytes(count * width, '\0');
  check(transfer(type, bytes.data()));
  for (std::size_t i = 0; i < count; ++i) strings.emplace_back(&bytes[i * width], ::strnlen(&bytes[i * width], width));
  return strings;
}

template <class Number>
std::vector<Number> read_numbers(hid_t type, std::size_t count, const Transfer& transfer) {
  std::vector<Number> numbers(count);
  if (count > 0) check(transfer(type, numbers.data()));
  return numbers;
}

/// Names a dataset's scales by their NAME attributes; an axis without a scale gets no name.
std::vector<std::string> axis_names(hid_t dataset, std::size_t rank) {
  const auto take_name = [](hid_t, unsigned, hid_t scale, void* out) -> herr_t {
    std::array<char, 256> name{};
    H5DSget_scale_name(scale, name.data(), name.size());
    *static_cast<std::string*>(out) = name.data();
    return 1;
  };
  std::vector<std::string> axes(rank);
  for (unsigned axis = 0; axis < rank; ++axis) H5DSiterate_scales(dataset, axis, nullptr, take_name, &axes[axis]);
  return axes;
}

class Reader {
 public:
  /// A file may claim to hold far more than its size, by empty datasets or by groups linked many times.
  Reader(std::size_t file_size, Selection selection)
      : budget_(100 * static_cast<double>(file_size)), selection_(std::move(selection)) {}

  record::Record group(hid_t handle, const std::string& path = "", int depth = 0) {
    constexpr int max_depth = 32;
    if (depth > max_depth) throw h5::Error(fmt::format("groups nested more deeply than the limit of {}", max_depth));
    record::Record record;
    for (auto& name : h5::attribute_names(handle)) {
      if (!selected(attribute_item(path, name))) continue;
      auto value = attribute(handle, name.c_str());
      if (!value) continue;
      if (name == h5::display_attribute) {
        const auto& known = h5::display_names;
        const std::size_t index = std::find(known.begin(), known.end(), record::to_string(*value)) - known.begin();
        record.display = index < known.size() ? static_cast<record::Display>(index) : record::Display::object;
      } else {
        record.attributes.push_back({std::move(name), std::move(*value)});
      }
    }
    for (const auto& name : h5::link_names(handle)) {
      if (!selected(h5::joined(path, name)) || !h5::is_hard_link(handle, name)) continue;
      spend(1000);
      const Handle member(H5Oopen(handle, name.c_str(), H5P_DEFAULT));
      if (H5Iget_type(member) == H5I_GROUP) {
        record.groups.emplace_back(group(member, h5::joined(path, name), depth + 1)).name = name;
      } else if (H5Iget_type(member) == H5I_DATASET) {
        if (auto found = dataset(member, name)) record.datasets.push_back(std::move(*found));
      }
    }
    return record;
  }

 private:
  bool selected(const std::string& item) const { return !selection_ || selection_(item); }

  void spend(double bytes) {
    budget_ -= bytes;
    if (budget_ < 0) throw h5::Error("it claims far more data than its size can hold");
  }

  std::optional<record::Data> data(hid_t type, hid_t space, const Transfer& transfer) {
    if (H5Sget_simple_extent_type(space) == H5S_NULL) return std::nullopt;
    const std::size_t count = check(H5Sget_simple_extent_npoints(space));
    spend(static_cast<double>(count) * static_cast<double>(std::max<std::size_t>(H5Tget_size(type), 8)));
    record::Data out;
    switch (H5Tget_class(type)) {
      case H5T_FLOAT:
        out.values = read_numbers<double>(H5T_NATIVE_DOUBLE, count, transfer);
        break;
      case H5T_INTEGER:
      case H5T_ENUM:
        out.values = read_numbers<std::int64_t>(H5T_NATIVE_INT64, count, transfer);
        break;
      case H5T_STRING:
        out.values = read_strings(type, count, transfer);
        break;
      default:
        return std::nullopt;
    }
    std::vector<hsize_t> shape(check(H5Sget_simple_extent_ndims(space)));
    check(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
    out.shape.assign(shape.begin(), shape.end());
    return out;
  }

  std::optional<record::Value> attribute(hid_t object, const char* name) {
    if (check(H5Aexists(object, name)) == 0) return std::nullopt;
    const Handle handle(H5Aopen(object, name, H5P_DEFAULT));
    const Handle type(H5Aget_type(handle));
    const auto found =
        data(type, Handle(H5Aget_space(handle)), [&](hid_t as, void* to) { return H5Aread(handle, as, to); });
    if (!found || found->size() != 1) return std::nullopt;
    auto value = found->at(0);
    const auto* integer = std::get_if<std::int64_t>(&value);
    if (integer != nullptr && H5Tget_size(type) == 1 && (*integer == 0 || *integer == 1)) return *integer == 1;
    return value;
  }

  std::optional<record::Dataset> dataset(hid_t handle, const std::string& name) {
    auto found = data(Handle(H5Dget_type(handle)), Handle(H5Dget_space(handle)),
                      [&](hid_t as, void* to) { return H5Dread(handle, as, H5S_ALL, H5S_ALL, H5P_DEFAULT, to); });
    if (!found) return std::nullopt;
    const auto rank = found->shape.size();
    const auto text = [&](const char* key) { return record::to_string(attribute(handle, key).value_or("")); };
    const bool scale = rank == 1 && text("CLASS") == "DIMENSION_SCALE";
    return record::Dataset{name, std::move(*found), scale ? std::vector{name} : axis_names(handle, rank), text("units"),
                           text("long_name")};
  }

  double budget_;
  Selection selection_;
};

}  // namespace

record::Record read_group(const InputFile& file, const std::string& path, const Selection& selection) {
  const auto group = h5::open_object(file.id(), path);
  if (H5Iget_type(group) != H5I_GROUP) throw h5::Error(fmt::format("'{}' is not a group", path));
  return Reader(file.size(), selection).group(group);
}

record::Record read_hdf5(const std::filesystem::path& path) {
  const InputFile file(path);
  try {
    return read_group(file, "");
  } catch (const h5::Error& failure) {
    throw unreadable(path, failure);
  }
}

record::Record from_hdf5(const std::string& bytes) {
  h5::start();
  const auto access = h5::memory_access();
  check(H5Pset_file_image(access, const_cast<char*>(bytes.data()), bytes.size()));
  return Reader(bytes.size(), {}).group(Handle(H5Fopen(h5::memory_name().c_str(), H5F_ACC_RDONLY, access)));
}

}  // namespace highz::store
