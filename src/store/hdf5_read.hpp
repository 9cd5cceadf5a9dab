// A part of an HDF5 file as a record.
#pragma once

#include <functional>
#include <string>

#include "highz/record/record.hpp"
#include "store/input_file.hpp"

namespace highz::store {

/// An item is a group, a dataset or an attribute of a group. It is named by its path below some group, with '@' in
/// front of an attribute's name: "energy", "energy/total", "@Z", "empty_levels/@below_homo".
inline std::string attribute_item(const std::string& group, const std::string& name) {
  return h5::joined(group, '@' + name);
}

/// Whether to read an item. The empty selection takes all.
using Selection = std::function<bool(const std::string& item)>;

/// Throws h5::Error.
record::Record read_group(const InputFile& file, const std::string& path, const Selection& selection = {});

}  // namespace highz::store
