#include "places.hpp"

#include <algorithm>
#include <cmath>

namespace highz::papers::pc07 {

bool identical(const Array& system_errors, const Array& others) {
  // Two implementations of one formula differ by 10⁻¹⁰, and the closest different kinetic functionals of libxc by 10⁻⁴.
  constexpr double same_functional = 1e-7;
  const auto neither = !system_errors.isFinite() && !others.isFinite();
  return (neither || (system_errors - others).abs() < same_functional).all();
}

std::vector<Place> places(const std::vector<Contender>& contenders) {
  using Group = std::vector<std::size_t>;
  std::vector<Group> groups;
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    if (!std::isfinite(contenders[i].error)) continue;
    const auto shared = std::ranges::find_if(groups, [&](const Group& group) {
      return identical(contenders[group[0]].system_errors, contenders[i].system_errors);
    });
    if (shared == groups.end())
      groups.push_back({i});
    else
      shared->push_back(i);
  }
  std::ranges::stable_sort(groups, {}, [&](const Group& group) { return std::abs(contenders[group[0]].error); });
  std::vector<Place> order;
  for (const Group& group : groups) {
    const int rank = static_cast<int>(order.size()) + 1;
    for (const std::size_t index : group) order.push_back({index, rank});
  }
  return order;
}

}  // namespace highz::papers::pc07
