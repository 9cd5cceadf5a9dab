// Kinetic functionals in the order of their errors.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "highz/functionals/registry.hpp"
#include "places.hpp"
#include "scores.hpp"

namespace highz::papers::pc07 {
namespace {

using SystemError = double (Scores::*)(const std::string&) const;

struct Order {
  std::vector<std::string> names;
  std::vector<int> ranks;
  std::vector<double> errors;
  /// The names without a finite error, between spaces.
  std::string divergent;
};

/// By the size of `error`. Names that agree in `on_system` for all the systems share a rank.
Order in_order(const std::vector<std::string>& names, const std::function<double(const std::string&)>& error,
               const std::vector<Scores>& systems, SystemError on_system) {
  std::vector<Contender> contenders;
  std::vector<std::string> divergent;
  for (const std::string& name : names) {
    Array system_errors(systems.size());
    for (Index i = 0; i < system_errors.size(); ++i) system_errors[i] = (systems[i].*on_system)(name);
    contenders.push_back({error(name), system_errors});
    if (!std::isfinite(contenders.back().error)) divergent.push_back(functionals::result_name(name));
  }
  Order order{.divergent = fmt::format("{}", fmt::join(divergent, " "))};
  for (const auto& [index, rank] : places(contenders)) {
    order.names.push_back(names[index]);
    order.ranks.push_back(rank);
    order.errors.push_back(contenders[index].error);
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
  table.axis("functional", result_names(order.names), "1", "kinetic functional")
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

  const auto pointwise = [&](const std::string& name) { return mean_tau_error(benchmark, name); };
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
