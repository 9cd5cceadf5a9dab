#include "mesh_error.hpp"

#include <algorithm>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace highz::study {
namespace {

struct Reported {
  std::string group;
  const Record* owner;
  const Dataset* dataset;
  /// Empty for integers, and if a word stands in place of the number.
  std::span<const double> values;
};

/// Every dataset but the axes, in the order of the record, which is the same on any mesh.
void collect_reported(const Record& owner, const std::string& group, std::vector<Reported>& list) {
  for (const Dataset& dataset : owner.datasets) {
    if (dataset.is_scale()) continue;
    const auto* numbers = std::get_if<std::vector<double>>(&dataset.data.values);
    list.push_back({group, &owner, &dataset, numbers != nullptr ? *numbers : std::span<const double>()});
  }
  for (const Record& child : owner.groups) collect_reported(child, group + '/' + child.name, list);
}

std::vector<Reported> reported(const Record& record) {
  std::vector<Reported> list;
  collect_reported(record, "error", list);
  return list;
}

/// Each dataset as its length and its values.
std::vector<double> flattened(const Record& record) {
  std::vector<double> flat;
  for (const Reported& item : reported(record)) {
    flat.push_back(static_cast<double>(item.values.size()));
    flat.insert(flat.end(), item.values.begin(), item.values.end());
  }
  return flat;
}

Record changes(const Record& coarse, std::span<const double> fine) {
  Record root;
  for (const Reported& item : reported(coarse)) {
    if (fine.empty()) break;
    const auto size = static_cast<std::size_t>(fine[0]);
    const std::span<const double> values = fine.subspan(1, size);
    fine = fine.subspan(1 + size);
    // Lengths differ if aufbau filling has found other shells.
    if (size == 0 || size != item.values.size()) continue;
    using Values = Eigen::Map<const Array>;
    const Array change = (Values(values.data(), size) - Values(item.values.data(), size)).abs();
    const Dataset& dataset = *item.dataset;
    const std::string meaning = "change on a finer mesh: " + dataset.long_name;
    Record& group = root.group(item.group);
    if (dataset.axes.empty()) {
      group.set(dataset.name, change[0], dataset.units, meaning);
    } else {
      for (const std::string& name : dataset.axes) {
        const Dataset& axis = *item.owner->find_dataset(name);
        group.axis(name, axis.data, axis.units, axis.long_name);
      }
      Data data(change);
      data.shape = dataset.data.shape;
      group.add(dataset.name, std::move(data), dataset.axes, dataset.units, meaning);
    }
  }
  return std::move(root.group("error"));
}

/// The context of one of the two calculations. `done` is empty for the fine one, and holds its numbers for the coarse
/// one. A saved state is the length of `done`, then `done` itself, then the state of the solver.
Context stage(const Context& context, const std::vector<double>& done, std::vector<double> restart) {
  const auto tick = [&context, &done](std::string_view status, const std::function<std::vector<double>()>& state) {
    const auto with_done = [&] {
      std::vector<double> all = state();
      all.insert(all.begin(), done.begin(), done.end());
      all.insert(all.begin(), static_cast<double>(done.size()));
      return all;
    };
    context.tick((done.empty() ? "finer mesh, " : "") + std::string(status), state ? with_done : state);
  };
  return {.team = context.team, .restart = std::move(restart), .tick = tick};
}

}  // namespace

Record with_mesh_error(const Calculation& coarse, const Calculation& fine, const Context& context) {
  // The fine mesh comes first: only its reported numbers are needed, and they fit into the saved state.
  std::vector<double> fine_numbers;
  std::vector<double> restart;
  const std::vector<double>& saved = context.restart;
  if (!saved.empty() && saved[0] >= 0 && saved[0] < static_cast<double>(saved.size())) {
    const auto solver_state = saved.begin() + 1 + static_cast<std::ptrdiff_t>(saved[0]);
    fine_numbers.assign(saved.begin() + 1, solver_state);
    restart.assign(solver_state, saved.end());
  }
  if (fine_numbers.empty()) fine_numbers = flattened(fine(stage(context, {}, std::exchange(restart, {}))).values);
  observables::Description description = coarse(stage(context, fine_numbers, std::move(restart)));
  Record errors = changes(description.values, fine_numbers);
  Record record = observables::merged(std::move(description));
  record.put("error", std::move(errors));
  return record;
}

}  // namespace highz::study
