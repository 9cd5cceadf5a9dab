#include "headline.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <string>
#include <vector>

#include "exchange.hpp"

namespace highz::papers::ground {
namespace {

using record::Record;

std::string conjecture_in_words(const Record& conjecture) {
  const double distance = conjecture.number("distance");
  return fmt::format("B = 1/4pi^2 = {:.5f} is {}: the fit lies {:.1f} times its error {} it", conjecture.number("B"),
                     conjecture.flag("rejected") ? "rejected" : "not ruled out", std::abs(distance),
                     distance < 0 ? "below" : "above");
}

std::string failures_in_words(const Record& table) {
  const Array z = table.array("Z");
  std::vector<std::string> parts(z.size());
  for (Index i = 0; i < z.size(); ++i) parts[i] = fmt::format("{} ({})", z[i], table.strings("among")[i]);
  return fmt::format("fails first at Z = {}", fmt::join(parts, ", "));
}

}  // namespace

Record ground_headline(const Record& root) {
  const Record& found = root.at("ground");
  const std::string exact = exact_exchange_name;
  LimitRows rows;
  // A short screen loses the middle of the table, so the checks stand there.
  for (const char* name : {"thomas_fermi", "scott", "dirac_schwinger"}) rows.add(name, found.find_group(name));
  rows.add("B, exact", found.find_group("exchange/" + exact + "/B"));
  rows.add("C, exact", found.find_group("exchange/" + exact + "/C"));
  for (const char* name : {"F_s", "F_x"}) rows.add(name, found.find_group(name));
  rows.add("B, exact, Bohr atoms", found.find_group("bohr/" + exact + "/B"));
  if (const Record* exchange = found.find_group("exchange")) {
    for (const Record& each : exchange->groups)
      if (each.name != exact) rows.add("B, " + each.name, each.find_group("B"));
  }
  Record table = rows.table();
  if (found.has("method"))
    table.set("title", fmt::format("limits for Z -> infinity of {} ground states up to Z = {}, in {}",
                                   found.integer("atoms"), found.integer("max_z"), found.text("method")));
  if (found.has("conjecture")) table.set("conjecture", conjecture_in_words(found.at("conjecture")));
  if (found.has("madelung")) table.set("Madelung order", failures_in_words(found.at("madelung")));
  return table;
}

}  // namespace highz::papers::ground
