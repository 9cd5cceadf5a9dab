// What highz wrote into a result file, so that it can tell damage and a user's additions from its own work.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "highz/store/result_file.hpp"
#include "store/input_file.hpp"

namespace highz::store {

/// A group that is checked as a whole: the root, a group of the root, or a task. Units within it are no part of it.
struct Unit {
  /// Empty for the root.
  std::string path;
  /// Empty if there is none to compare with.
  std::string checksum;
  /// Its items (hdf5_read.hpp), one a line. Format 1.0 has no such list.
  std::optional<std::string> items;
};

struct Inventory {
  static constexpr const char* path = "tasks/inventory";

  /// Each after the one that holds it.
  std::vector<Unit> units;

  std::set<std::string> paths() const;
  /// As the group at `path`.
  record::Record table() const;
};

/// The checksums are part of the file format: later versions must find the same for the same values.
std::string checksum(const record::Data& data);
/// Does not depend on the order of the items.
std::string checksum(const record::Record& record);

/// Of a file with this root, which holds these tasks.
Inventory take_inventory(const record::Record& root, const std::vector<Entry>& tasks);

/// A result file but for its results.
struct Catalogue {
  Contents contents;
  Inventory inventory;
};

/// Throws as read_result_file does.
Catalogue read_catalogue(const InputFile& file);

/// Whether every result file has this item in its root. No unit lists these.
bool is_header_item(const std::string& item);

/// The lines of Unit::items.
std::set<std::string> item_set(const std::string& items);

}  // namespace highz::store
