#include "highz/record/summary.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

namespace highz::record {
namespace {

void collect(const Record& record, const std::string& prefix, std::vector<Dataset>& out) {
  Record attributes;
  for (const auto& [name, value] : record.attributes) attributes.set(name, value, "1", prefix + name);
  for (const auto* datasets : {&std::as_const(attributes).datasets, &record.datasets}) {
    for (const auto& dataset : *datasets) {
      if (dataset.data.shape.empty()) out.emplace_back(dataset).name.insert(0, prefix);
    }
  }
  for (const auto& group : record.groups) {
    if (group.display != Display::hidden && group.display != Display::rows)
      collect(group, prefix + group.name + '_', out);
  }
}

template <class Type>
bool holds(const Dataset* cell) {
  return cell != nullptr && std::holds_alternative<std::vector<Type>>(cell->data.values);
}

bool is_number(const Dataset* cell) { return holds<double>(cell) || holds<std::int64_t>(cell); }

template <class Type>
Data column(const std::vector<const Dataset*>& cells, const Type& missing) {
  std::vector<Type> values;
  for (const auto* cell : cells) {
    values.push_back(holds<Type>(cell) ? std::get<Type>(cell->data.at(0)) : missing);
    if constexpr (std::is_same_v<Type, double>) {
      if (holds<std::int64_t>(cell)) values.back() = static_cast<double>(std::get<std::int64_t>(cell->data.at(0)));
    }
  }
  return values;
}

}  // namespace

std::vector<Dataset> flatten(const Record& record) {
  std::vector<Dataset> values;
  collect(record, "", values);
  return values;
}

Record summary(const Record& list) {
  std::vector<std::string> labels;
  std::vector<std::vector<Dataset>> rows;
  for (const auto& system : list.groups) {
    labels.push_back(system.name);
    rows.push_back(flatten(system));
  }
  std::vector<std::string> names;
  std::map<std::string, std::vector<const Dataset*>> columns;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const auto& cell : rows[row]) {
      const auto [place, added] = columns.try_emplace(cell.name, rows.size(), nullptr);
      if (added && cell.name != "label") names.push_back(cell.name);
      place->second[row] = &cell;
    }
  }
  Record table{.display = Display::hidden};
  table.axis("label", labels, "1", "name of the system's group");
  for (const auto& name : names) {
    const auto& cells = columns[name];
    auto model = std::find_if(cells.begin(), cells.end(), is_number);
    Data data;
    if (model == cells.end()) {
      model = std::find_if(cells.begin(), cells.end(), holds<std::string>);
      data = column<std::string>(cells, "");
    } else if (std::all_of(cells.begin(), cells.end(), holds<std::int64_t>)) {
      data = column<std::int64_t>(cells, 0);
    } else {
      data = column(cells, std::numeric_limits<double>::quiet_NaN());
    }
    table.add(name, std::move(data), {"label"}, (*model)->units, (*model)->long_name);
  }
  return table;
}

}  // namespace highz::record
