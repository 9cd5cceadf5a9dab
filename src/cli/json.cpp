#include <nlohmann/json.hpp>

#include "highz/cli/render.hpp"
#include "tables.hpp"

namespace highz::cli {
namespace {

using Json = nlohmann::ordered_json;
using record::Display;

Json json_of(const record::Value& value) {
  return std::visit([](const auto& one) { return Json(one); }, value);
}

Json json_rows(const record::Record& record) {
  auto rows = Json::array();
  for (const auto* column : row_columns(record)) {
    const auto data = column->data.loaded();
    for (std::size_t i = 0; i < data.size(); ++i) rows[i][column->name] = json_of(data.at(i));
  }
  return rows;
}

Json json_of(const record::Record& record) {
  if (record.display == Display::rows) return json_rows(record);
  if (record.display == Display::list) {
    auto list = Json::array();
    for (const auto& system : record.groups) {
      Json entry{{"label", system.name}};
      if (const auto fields = json_of(system); fields.is_object()) entry.update(fields);
      list.push_back(std::move(entry));
    }
    return list;
  }
  auto object = Json::object();
  for (const auto& [name, value] : record.attributes) object[name] = json_of(value);
  for (const auto& dataset : record.datasets) {
    const auto& data = dataset.data;
    if (data.shape.empty()) object[dataset.name] = json_of(data.at(0));
    if (data.shape.size() != 1 || record.display != Display::table) continue;
    auto& column = object[dataset.name] = Json::array();
    const auto values = data.loaded();
    for (std::size_t i = 0; i < values.size(); ++i) column.push_back(json_of(values.at(i)));
  }
  for (const auto& group : record.groups) {
    if (group.display == Display::hidden) continue;
    if (auto child = json_of(group); !child.empty()) object[group.name] = std::move(child);
  }
  return object;
}

std::string dump(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'; }

}  // namespace

std::string to_json(const record::Record& record) { return dump(json_of(record)); }

std::string to_json(const store::Contents& contents) {
  Json json{{"atoms", Json::array()}};
  if (const auto groups = json_of(contents.results); groups.is_object()) json.update(groups);
  json["failed"] = Json::array();
  json["pending"] = Json::array();
  for (const auto& task : contents.tasks) {
    if (task.status == store::Status::failed) json["failed"].push_back({{"task", task.path}, {"error", task.message}});
    if (task.status == store::Status::pending) json["pending"].push_back(task.path);
  }
  for (const auto& [build, tasks] : store::builds(contents))
    json["builds"].push_back(
        {{"version", build.version}, {"commit", build.commit}, {"libxc", build.libxc}, {"tasks", tasks}});
  return dump(json);
}

}  // namespace highz::cli
