#include "store/additions.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "highz/store/files.hpp"
#include "store/hdf5_copy.hpp"
#include "store/hdf5_read.hpp"
#include "store/inventory.hpp"

namespace highz::store {
namespace {

/// What highz and the dimension scales of HDF5 put on every dataset.
constexpr std::array<std::string_view, 6> dataset_attributes{"units", "long_name",      "CLASS",
                                                             "NAME",  "DIMENSION_LIST", "REFERENCE_LIST"};

struct Addition {
  enum class Kind {
    link,
    attribute,
    /// In a file of format 1.0, any attribute of a group. It is the user's if the new group has none of that name.
    possible_attribute,
  };
  Kind kind;
  /// The path of the group or dataset that has it.
  std::string owner;
  std::string name;

  std::string path() const {
    return '/' + (kind == Kind::link ? h5::joined(owner, name) : attribute_item(owner, name));
  }
};

/// Format 1.0 has no inventory. Its datasets have units and a meaning. Its groups keep the order of their attributes,
/// and are empty or hold something of ours.
bool looks_like_ours(hid_t object, int depth = 0) {
  // No group of format 1.0 lies deeper, and a user's links may form a loop.
  constexpr int max_depth = 6;
  if (H5Iget_type(object) == H5I_DATASET) return H5Aexists(object, "units") > 0 && H5Aexists(object, "long_name") > 0;
  if (H5Iget_type(object) != H5I_GROUP || depth > max_depth) return false;
  unsigned order = 0;
  h5::check(H5Pget_attr_creation_order(h5::Handle(H5Gget_create_plist(object)), &order));
  const auto names = h5::link_names(object);
  const auto ours = [&](const std::string& name) {
    return h5::is_hard_link(object, name) &&
           looks_like_ours(h5::Handle(H5Oopen(object, name.c_str(), H5P_DEFAULT)), depth + 1);
  };
  return order != 0 && (names.empty() || std::ranges::any_of(names, ours));
}

/// Finds the additions to one unit.
class Search {
 public:
  Search(const Unit& unit, const std::set<std::string>& all_units, std::vector<Addition>& found)
      : unit_(unit), items_(item_set(unit.items.value_or(""))), all_units_(all_units), found_(found) {}

  void visit(hid_t object, const std::string& item, int depth) {
    const auto path = item.empty() ? unit_.path : h5::joined(unit_.path, item);
    if (H5Iget_type(object) == H5I_DATASET) {
      visit_dataset(object, path);
    } else {
      visit_group(object, path, item, depth);
    }
  }

 private:
  void visit_group(hid_t group, const std::string& path, const std::string& item, int depth) {
    for (const auto& name : h5::attribute_names(group)) {
      if (path.empty() && is_header_item('@' + name)) continue;
      if (unit_.items) {
        if (!items_.contains(attribute_item(item, name))) found_.push_back({Addition::Kind::attribute, path, name});
      } else if (name != "warning" && name != h5::display_attribute) {
        found_.push_back({Addition::Kind::possible_attribute, path, name});
      }
    }
    for (const auto& name : h5::link_names(group)) {
      const auto member_path = h5::joined(path, name);
      try {
        if (!is_ours(group, name, h5::joined(item, name), depth)) {
          found_.push_back({Addition::Kind::link, path, name});
        } else if (!all_units_.contains(member_path)) {
          visit(h5::Handle(H5Oopen(group, name.c_str(), H5P_DEFAULT)), h5::joined(item, name), depth + 1);
        }
      } catch (const h5::Error&) {  // NOLINT(bugprone-empty-catch): reading has found the damage, and the file is kept
      }
    }
  }

  bool is_ours(hid_t group, const std::string& name, const std::string& item, int depth) const {
    if (!h5::is_hard_link(group, name)) return false;
    if (unit_.items) return items_.contains(item) || all_units_.contains(h5::joined(unit_.path, item));
    return looks_like_ours(h5::Handle(H5Oopen(group, name.c_str(), H5P_DEFAULT)), depth);
  }

  void visit_dataset(hid_t dataset, const std::string& path) {
    for (const auto& name : h5::attribute_names(dataset)) {
      if (std::ranges::count(dataset_attributes, name) == 0) found_.push_back({Addition::Kind::attribute, path, name});
    }
  }

  const Unit& unit_;
  std::set<std::string> items_;
  const std::set<std::string>& all_units_;
  std::vector<Addition>& found_;
};

std::vector<Addition> find_additions(const InputFile& file, const Inventory& inventory) {
  std::vector<Addition> found;
  const auto all_units = inventory.paths();
  for (const auto& unit : inventory.units) {
    try {
      const auto group = h5::open_object(file.id(), unit.path);
      if (unit.items || unit.path.empty() || looks_like_ours(group)) Search(unit, all_units, found).visit(group, "", 0);
    } catch (const h5::Error&) {  // NOLINT(bugprone-empty-catch): reading has found the damage, and the file is kept
    }
  }
  return found;
}

/// Where the groups and datasets of the old file lie in the new one.
h5::Relocation relocation(const std::vector<Entry>& old_tasks, const std::vector<Entry>& new_tasks) {
  std::map<std::string, std::string> by_key;
  for (const auto& task : new_tasks) by_key.emplace(task.key, task.path);
  std::map<std::string, std::string> moves;
  for (const auto& task : old_tasks) {
    const auto same = by_key.find(task.key);
    if (task.status == Status::done && same != by_key.end() && same->second != task.path)
      moves[task.path] = same->second;
  }
  return [moves](const std::string& path) {
    for (const auto& [from, to] : moves) {
      if ((path + '/').starts_with(from + '/')) return to + path.substr(from.size());
    }
    return path;
  };
}

}  // namespace

std::vector<std::string> copy_additions(const std::filesystem::path& from, const std::filesystem::path& to,
                                        const std::vector<Entry>& tasks) {
  const InputFile old_file(from);
  const auto catalogue = read_catalogue(old_file);
  const auto additions = find_additions(old_file, catalogue.inventory);
  if (additions.empty()) return {};
  std::vector<std::string> left_behind;
  try {
    h5::Copier copier(old_file.id(), to, relocation(catalogue.contents.tasks, tasks));
    for (const auto& addition : additions) {
      const bool copied = addition.kind == Addition::Kind::link ? copier.copy_link(addition.owner, addition.name)
                                                                : copier.copy_attribute(addition.owner, addition.name);
      if (!copied && addition.kind != Addition::Kind::possible_attribute) left_behind.push_back(addition.path());
    }
    for (const auto& dataset : copier.attach_scales()) left_behind.push_back('/' + dataset);
    copier.close();
  } catch (const h5::Error& error) {
    throw cannot_write(to, h5::write_failure(error));
  }
  return left_behind;
}

}  // namespace highz::store
