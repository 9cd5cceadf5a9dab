// Kinetic functionals in the order of their errors.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "scores.hpp"

namespace highz::papers::pc07 {
namespace {

/// Two names stand for one functional if their errors agree this closely on every system. Two implementations of one
/// formula differ by 10⁻¹⁰, and the closest different functionals of libxc by 10⁻⁴.
constexpr double same_functional = 1e-7;

using SystemError = double (Scores::*)(const std::string&) const;

/// The names of one functional, and its error.
struct Place {
  std::vector<std::string> names;
  double error;
};

struct Order {
  std::vector<std::string> names;
  std::vector<int> ranks;
  std::vector<double> errors;
  /// The names without a finite error, between spaces.
  std::string divergent;
};

/// By the size of `error`. Names that agree in `on_system` for all the systems share a rank, and the next ranks are
/// left out, as in 1, 2, 2, 4.
Order in_order(const std::vector<std::string>& names, const std::function<double(const std::string&)>& error,
               const std::vector<Scores>& systems, SystemError on_system) {
  const auto identical = [&](const std::string& a, const std::string& b) {
    return std::ranges::all_of(systems, [&](const Scores& system) {
      const double first = (system.*on_system)(a);
      const double second = (system.*on_system)(b);
      return first == second || std::abs(first - second) < same_functional;
    });
  };
  std::vector<Place> places;
  std::vector<std::string> divergent;
  for (const std::string& name : names) {
    const double value = error(name);
    const auto shared =
        std::ranges::find_if(places, [&](const Place& place) { return identical(place.names[0], name); });
    if (!std::isfinite(value))
      divergent.push_back(name);
    else if (shared != places.end())
      shared->names.push_back(name);
    else
      places.push_back({{name}, value});
  }
  std::ranges::stable_sort(places, {}, [](const Place& place) { return std::abs(place.error); });
  Order order{.divergent = fmt::format("{}", fmt::join(divergent, " "))};
  for (const Place& place : places) {
    const int rank = static_cast<int>(order.names.size()) + 1;
    for (const std::string& name : place.names) {
      order.names.push_back(name);
      order.ranks.push_back(rank);
      order.errors.push_back(error(name));
    }
  }
  return order;
}

Record with_ranks(Record table, const Order& order) {
  table.add("rank", order.ranks, {"functional"}, "1", "rank, which identical functionals share");
  table.set("divergent", order.divergent);
  return table;
}

Record ranked_errors(const Order& order, const std::string& meaning) {
  Record table{.display = record::Display::table};
  table.axis("functional", order.names, "1", "kinetic functional")
      .add("error", order.errors, {"functional"}, "1", meaning);
  return with_ranks(std::move(table), order);
}

}  // namespace

Record ranking(const Benchmark& systems, const Record* heavy, const std::vector<std::string>& names) {
  const BenchmarkScores benchmark = stored_scores(systems);
  std::vector<Scores> finite = benchmark.atoms;
  finite.insert(finite.end(), benchmark.clusters.begin(), benchmark.clusters.end());
  std::vector<Scores> all = finite;
  all.insert(all.end(), benchmark.surfaces.begin(), benchmark.surfaces.end());

  Record tables;
  const auto eq_19 = [&](const std::string& name) { return errors(benchmark, name).combined(); };
  const Order by_energy = in_order(names, eq_19, all, &Scores::relative_error);
  tables.put("energy", with_ranks(error_rows(benchmark, by_energy.names), by_energy));

  const auto pointwise = [&](const std::string& name) {
    const Measure error = [&](const Scores& system) { return system.tau_error(name); };
    return (mean(benchmark.atoms, error) + mean(benchmark.clusters, error)) / 2;
  };
  tables.put("tau", ranked_errors(in_order(names, pointwise, finite, &Scores::tau_error),
                                  "integral of |tau_F - tau| over T: mean of the atoms' and clusters' means"));
  if (heavy == nullptr) return tables;

  const Scores atom = stored_scores(*heavy);
  finite.push_back(atom);
  const auto on_heavy = [&](const std::string& name) { return atom.relative_error(name); };
  tables.put("heavy", ranked_errors(in_order(names, on_heavy, finite, &Scores::relative_error),
                                    "relative error of the kinetic energy"));
  tables.group("heavy").set("Z", heavy->integer("Z"));
  return tables;
}

}  // namespace highz::papers::pc07
