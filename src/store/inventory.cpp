#include "store/inventory.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <sstream>

#include "highz/core/text.hpp"
#include "store/hdf5_read.hpp"

namespace highz::store {
namespace {

/// The items of a group, each with a description of all that it holds.
using Descriptions = std::map<std::string, std::string>;

/// Stops at the groups whose paths below `unit` are among the `others`.
void describe(const record::Record& group, const std::string& unit, const std::string& path,
              const std::set<std::string>& others, Descriptions& items) {
  if (group.display != record::Display::object)
    items[attribute_item(path, h5::display_attribute)] = h5::display_names.at(static_cast<int>(group.display));
  for (const auto& [name, value] : group.attributes) {
    // As in the file, text ends at its first NUL.
    const auto* real = std::get_if<double>(&value);
    items[attribute_item(path, name)] =
        real != nullptr ? checksum(record::Data(std::vector{*real})) : record::to_string(value).c_str();
  }
  for (const auto& [name, data, axes, units, long_name] : group.datasets) {
    items[h5::joined(path, name)] = fmt::format("{} {} {} {} {}", checksum(data), fmt::join(data.shape, ","),
                                                fmt::join(axes, ","), units, long_name);
  }
  for (const auto& child : group.groups) {
    const auto item = h5::joined(path, child.name);
    if (others.contains(h5::joined(unit, item))) continue;
    items[item];
    describe(child, unit, item, others, items);
  }
}

Unit unit_of(const record::Record& group, const std::string& path, const std::set<std::string>& others) {
  Descriptions items;
  describe(group, path, "", others, items);
  std::string names;
  std::string all;
  for (const auto& [name, description] : items) {
    names += name + '\n';
    all += fmt::format("{} {}\n", name, description);
  }
  return {path, text::fingerprint(all), std::move(names)};
}

void add_units(const record::Record& group, const std::string& path, const std::set<std::string>& paths,
               std::vector<Unit>& units) {
  if (paths.contains(path)) units.push_back(unit_of(group, path, paths));
  for (const auto& child : group.groups) add_units(child, h5::joined(path, child.name), paths, units);
}

}  // namespace

std::set<std::string> Inventory::paths() const {
  std::set<std::string> all{path};
  for (const auto& unit : units) all.insert(unit.path);
  return all;
}

record::Record Inventory::table() const {
  std::vector<std::string> groups, checksums, items;
  for (const auto& unit : units) {
    groups.push_back('/' + unit.path);
    checksums.push_back(unit.checksum);
    items.push_back(unit.items.value_or(""));
  }
  record::Record table;
  table.axis("group", std::move(groups), "1", "group that is checked as a whole");
  table.add("checksum", std::move(checksums), {"group"}, "1", "of what highz wrote there");
  table.add("items", std::move(items), {"group"}, "1", "what highz wrote there, one item a line");
  return table;
}

std::string checksum(const record::Data& data) {
  if (data.deferred) return data.deferred->checksum;
  const auto of = []<class Type>(const std::vector<Type>& values) {
    if constexpr (std::is_same_v<Type, std::string>) {
      std::string each;
      for (const auto& value : values) each += text::fingerprint(value.c_str());
      return text::fingerprint(each);
    } else {
      return text::fingerprint({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Type)});
    }
  };
  return std::visit(of, data.values);
}

std::string checksum(const record::Record& record) { return unit_of(record, "", {}).checksum; }

Inventory take_inventory(const record::Record& root, const std::vector<Entry>& tasks) {
  std::set<std::string> paths{""};
  for (const auto& group : root.groups) paths.insert(group.name);
  for (const auto& task : tasks) paths.insert(task.path);
  Inventory inventory;
  add_units(root, "", paths, inventory.units);
  return inventory;
}

std::set<std::string> item_set(const std::string& items) {
  std::set<std::string> all;
  std::istringstream lines(items);
  for (std::string line; std::getline(lines, line);) all.insert(line);
  return all;
}

}  // namespace highz::store
