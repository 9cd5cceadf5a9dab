#include "highz/store/result_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "highz/core/text.hpp"
#include "highz/core/version.hpp"
#include "store/hdf5_read.hpp"
#include "store/inventory.hpp"

namespace highz::store {
namespace {

using record::Record;

constexpr std::array<std::string_view, 3> status_names{"done", "failed", "pending"};
constexpr std::array<std::string_view, 8> header_items{"@format_major", "@format_minor", "@program", "@version",
                                                       "@commit",       "@libxc",        "@study",   "@source"};

Record task_table(const std::vector<Entry>& tasks) {
  const auto column = [&](const auto& cell) {
    std::vector<std::string> cells;
    cells.reserve(tasks.size());
    for (const auto& task : tasks) cells.emplace_back(cell(task));
    return cells;
  };
  Record table{.display = record::Display::hidden};
  table.axis("path", column([](const Entry& task) { return task.path; }), "1", "group that holds the task's result");
  const auto add = [&](const char* name, const char* meaning, const auto& cell) {
    table.add(name, column(cell), {"path"}, "1", meaning);
  };
  add("key", "versions and settings that the result depends on", [](const Entry& task) { return task.key; });
  add("status", "done, failed or pending",
      [](const Entry& task) { return status_names.at(static_cast<int>(task.status)); });
  add("message", "why the task failed", [](const Entry& task) { return text::printable(task.message); });
  add("version", "version of highz that ran the task", [](const Entry& task) { return task.build.version; });
  add("commit", "commit of highz that ran the task", [](const Entry& task) { return task.build.commit; });
  add("libxc", "version of libxc in that build", [](const Entry& task) { return task.build.libxc; });
  return table;
}

/// Format 1.0 knows no build but the writer's.
std::vector<Entry> entries(const Record& table, const Build& writer) {
  std::vector<Entry> tasks;
  for (const auto& path : table.strings("path")) {
    const auto cell = [&](const char* column) { return table.strings(column).at(tasks.size()); };
    const std::size_t status = std::ranges::find(status_names, cell("status")) - status_names.begin();
    if (path.empty() || status == status_names.size()) throw std::out_of_range("a row of the tasks is damaged");
    tasks.push_back({path, cell("key"), static_cast<Status>(status), cell("message"),
                     table.has("commit") ? Build{cell("version"), cell("commit"), cell("libxc")} : writer});
  }
  return tasks;
}

void check_format(const Record& root, const std::filesystem::path& path) {
  if (!root.has_number("format_major")) throw unreadable(path, "it is an HDF5 file, but not a result file of highz");
  const double major = root.number("format_major");
  if (major == format_major) return;
  throw unreadable(
      path, fmt::format("it has format version {}.{} (format_major = {}), and highz {} reads version {}.x{}", major,
                        root.has_number("format_minor") ? root.number("format_minor") : 0, major, version(),
                        format_major, major > format_major ? "; use a newer highz" : ""));
}

/// From the root's attributes and /tasks. Throws std::out_of_range.
Contents without_results(const Record& root) {
  const auto stated = [&](const char* name) {
    return root.has(name) ? record::to_string(root.value(name)) : "unknown";
  };
  const Build writer{stated("version"), stated("commit"), stated("libxc")};
  return {root.text("study"), root.text("source"), entries(root.at("tasks"), writer), {}, writer};
}

/// Of the root's attributes, those that belong to the results.
void drop_header(Record& root) {
  std::erase_if(root.attributes, [](const record::Attribute& attribute) {
    return attribute.name != "warning" && attribute.name != "note";
  });
}

Inventory stored_inventory(const Record& table) {
  Inventory inventory;
  for (const auto& group : table.strings("group")) {
    const auto row = inventory.units.size();
    inventory.units.push_back({group.substr(1), table.strings("checksum").at(row), table.strings("items").at(row)});
  }
  return inventory;
}

/// The units that a file of format 1.0 would have.
Inventory presumed_inventory(const InputFile& file, const std::vector<Entry>& tasks) {
  Inventory inventory{{{}}};
  for (const auto& name : h5::link_names(file.id())) {
    if (h5::is_hard_link(file.id(), name) && H5Iget_type(h5::open_object(file.id(), name)) == H5I_GROUP)
      inventory.units.push_back({name});
  }
  for (const auto& task : tasks) {
    if (task.status == Status::done) inventory.units.push_back({task.path});
  }
  return inventory;
}

/// Nothing if it is not as it was written.
std::optional<Record> read_unit(const InputFile& file, const Unit& unit, const std::set<std::string>& all_units) {
  const auto listed = item_set(unit.items.value_or(""));
  const auto belongs = [&](const std::string& item) {
    return unit.items ? listed.contains(item) : !all_units.contains(h5::joined(unit.path, item));
  };
  try {
    auto record = read_group(file, unit.path, belongs);
    if (!unit.items || checksum(record) == unit.checksum) return record;
    return std::nullopt;
  } catch (const h5::Error&) {
    return std::nullopt;
  }
}

}  // namespace

std::string Build::name() const {
  return text::printable(fmt::format("highz {} (commit {}, libxc {})", version, commit, libxc));
}

std::vector<std::pair<Build, std::size_t>> builds(const Contents& contents) {
  std::vector<std::pair<Build, std::size_t>> counts{{contents.build, 0}};
  for (const auto& task : contents.tasks) {
    if (task.status != Status::done) continue;
    const auto known = std::ranges::find(counts, task.build, &std::pair<Build, std::size_t>::first);
    ++(known != counts.end() ? *known : counts.emplace_back(task.build, 0)).second;
  }
  return counts;
}

bool is_header_item(const std::string& item) { return std::ranges::find(header_items, item) != header_items.end(); }

std::string to_file(Contents& contents, Draft draft) {
  auto& root = contents.results;
  auto& tasks = root.put("tasks", task_table(contents.tasks)).group("tasks");
  tasks.put("inventory", take_inventory(root, contents.tasks).table());
  auto attributes = std::exchange(root.attributes, {});
  root.set("format_major", format_major).set("format_minor", format_minor).set("program", "highz");
  root.set("version", std::string(version())).set("commit", std::string(commit())).set("libxc", contents.build.libxc);
  root.set("study", contents.study).set("source", text::printable(contents.source));
  for (const auto& [name, value] : attributes) root.set(name, value);
  auto bytes = std::move(draft).finish(root);
  root.groups.pop_back();
  root.attributes = std::move(attributes);
  return bytes;
}

Contents from_file(Record root, const std::filesystem::path& path) {
  check_format(root, path);
  Contents contents;
  try {
    contents = without_results(root);
  } catch (const std::out_of_range&) {
    throw unreadable(path, "it is not a result file of highz, or is damaged: it lacks the study or the list of tasks");
  }
  root.groups.remove_if([](const Record& group) { return group.name == "tasks"; });
  drop_header(root);
  contents.results = std::move(root);
  return contents;
}

Catalogue read_catalogue(const InputFile& file) {
  try {
    check_format(read_group(file, "", [](const std::string& item) { return item.starts_with("@format_"); }),
                 file.path());
  } catch (const h5::Error& failure) {
    throw unreadable(file.path(), failure);
  }
  const auto damaged = [&] {
    return DamagedFile(unreadable(file.path(), "its study or its list of tasks is damaged or missing").what());
  };
  try {
    auto root = read_group(file, "", is_header_item);
    root.put("tasks", read_group(file, "tasks"));
    auto contents = without_results(root);
    const auto* table = root.find_group(Inventory::path);
    auto inventory = table != nullptr ? stored_inventory(*table) : presumed_inventory(file, contents.tasks);
    return {std::move(contents), std::move(inventory)};
  } catch (const h5::Error&) {
    throw damaged();
  } catch (const std::out_of_range&) {
    throw damaged();
  }
}

Contents read_result_file(const std::filesystem::path& path, Arrays arrays) {
  const InputFile file(path);
  auto [contents, inventory] = read_catalogue(file);
  // A task counts as done once its group has been read.
  std::map<std::string, Entry*> finished;
  for (auto& task : contents.tasks) {
    if (task.status == Status::done) finished.emplace(task.path, &task).first->second->status = Status::pending;
  }
  const ArrayLoader loader(arrays);
  const auto all_units = inventory.paths();
  for (const auto& unit : inventory.units) {
    if (unit.path == "tasks") continue;
    auto record = read_unit(file, unit, all_units);
    if (!record) {
      contents.damaged.push_back('/' + unit.path);
      continue;
    }
    if (const auto task = finished.find(unit.path); task != finished.end()) {
      task->second->status = Status::done;
      loader.defer(*record, path, unit.path);
    }
    contents.results.put(unit.path, std::move(*record));
  }
  drop_header(contents.results);
  return std::move(contents);
}

}  // namespace highz::store
