#include "rank.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>

#include "console.hpp"
#include "functionals/catalogue.hpp"
#include "highz/cli/render.hpp"
#include "highz/core/text.hpp"
#include "ranking/benchmark.hpp"

namespace highz::cli {
namespace {

using functionals::Kind;
using ranking::Entry;
using ranking::Score;
using ranking::Table;

nlohmann::ordered_json score_as_json(const Score& score) {
  return score.has_value() ? nlohmann::ordered_json(score.value) : nlohmann::ordered_json(score.word());
}

nlohmann::ordered_json ranking_as_json(const Table& table) {
  auto rows = nlohmann::ordered_json::array();
  for (const Entry& entry : table.entries) {
    nlohmann::ordered_json row{{"name", entry.name}, {"rank", nullptr}};
    if (entry.rank) row["rank"] = *entry.rank;
    for (std::size_t i = 0; i < table.columns.size(); ++i) row[table.columns[i].name] = score_as_json(entry.scores[i]);
    row["given"] = entry.given;
    for (std::size_t i = 0; i < table.columns.size(); ++i)
      if (!entry.scores[i].has_value()) row["reasons"][table.columns[i].name] = entry.scores[i].reason;
    for (Index i = 0; entry.given && i < entry.system_errors.size(); ++i)
      row["systems"][table.systems[i]] = score_as_json({entry.system_errors[i]});
    rows.push_back(std::move(row));
  }
  return rows;
}

std::string score_as_text(const Score& score, const ranking::Column& column) {
  if (!score.has_value()) return fmt::format("{:>9}", score.word());
  const double shown = column.relative ? 100 * score.value : score.value;
  if (std::abs(shown) >= 1e4) return fmt::format("{:9.1e}", shown);
  const int decimals = column.relative ? 3 : 4;
  const bool rounds_to_zero = std::abs(shown) < 0.5 * std::pow(10, -decimals);
  return fmt::format("{:9.{}f}", rounds_to_zero ? 0 : shown, decimals);
}

/// Whether a row belongs to the excerpt: the best, the familiar, and the given ones with their neighbours.
bool in_excerpt(const Table& table, std::ptrdiff_t row) {
  constexpr std::ptrdiff_t best = 3;
  static const std::vector<std::string> familiar{"tf",       "ge2",       "ge4",       "pc07",
                                                 "lda_x",    "gga_x_b88", "gga_x_pbe", "mgga_x_scan",
                                                 "lda_c_pw", "gga_c_pbe", "gga_c_lyp", "mgga_c_scan"};
  const auto& entries = table.entries;
  const auto given = [&](std::ptrdiff_t i) { return i >= 0 && i < std::ssize(entries) && entries[i].given; };
  const auto beside = [&](std::ptrdiff_t i) { return given(i) && entries[i].rank && entries[row].rank; };
  return row < best || given(row) || beside(row - 1) || beside(row + 1) ||
         std::ranges::count(familiar, entries[row].name) > 0;
}

std::string ranking_as_text(const Table& table) {
  const auto& entries = table.entries;
  const bool excerpt = std::ranges::any_of(entries, &Entry::given);
  const auto ranked = std::ranges::count_if(entries, [](const Entry& entry) { return entry.rank.has_value(); });
  std::vector<std::vector<std::string>> rows{{"", "rank", "name"}}, legend;
  for (const auto& [name, meaning, relative] : table.columns) {
    rows[0].push_back(fmt::format("{:>9}", name));
    legend.push_back({name, relative ? meaning : fmt::format("{}; exactly {:.4f}", meaning, table.exact_nucleus)});
  }
  std::string verdicts;
  for (std::ptrdiff_t i = 0; i < std::ssize(entries); ++i) {
    const Entry& entry = entries[i];
    if (excerpt && !in_excerpt(table, i)) continue;
    const std::string name = text::printable(entry.name);
    const std::string place = entry.rank ? std::to_string(*entry.rank) : "-";
    // A long formula would push the columns apart; the verdict has all of it.
    constexpr std::size_t longest_name = 40;
    const std::string short_name =
        name.size() > longest_name ? text::printable(name.substr(0, longest_name - 3)) + "..." : name;
    rows.push_back({entry.given ? ">" : "", fmt::format("{:>4}", place), short_name});
    for (std::size_t c = 0; c < table.columns.size(); ++c)
      rows.back().push_back(score_as_text(entry.scores[c], table.columns[c]));
    if (!entry.given) continue;
    verdicts += entry.rank ? fmt::format("{} has rank {} of {}.\n", name, place, ranked)
                           : fmt::format("{} has no rank: {}.\n", name, text::printable(entry.error().reason));
  }
  std::string title(functionals::kind_name(table.kind));
  title[0] = static_cast<char>(std::toupper(title[0]));
  return fmt::format("{} functionals, with relative errors in percent\n\n{}\n{}{}{}{}", title, aligned(rows),
                     aligned(legend, 2), table.caveat.empty() ? "" : '\n' + table.caveat + '\n', excerpt ? "\n" : "",
                     verdicts);
}

}  // namespace

std::string rank(const std::vector<std::string>& names, bool json) {
  std::vector<functionals::NamedFunctional> given;
  for (const std::string& name : names) ranking::check_kind(given.emplace_back(functionals::parse(name)));
  const ranking::Benchmark benchmark({.note = [](const std::string& line) { tell("note: " + line); },
                                      .warn = [](const std::string& line) { tell("warning: " + line); }});
  nlohmann::ordered_json document;
  std::string out;
  for (const Kind kind : {Kind::kinetic, Kind::exchange, Kind::correlation}) {
    const bool asked_for = given.empty() || std::ranges::count(given, kind, &functionals::NamedFunctional::kind) > 0;
    // JSON always has the first two kinds.
    if (!asked_for && (!json || kind == Kind::correlation)) continue;
    const Table table = benchmark.rank(kind, given);
    if (json) {
      document[std::string(functionals::kind_name(kind))] = ranking_as_json(table);
      if (!table.caveat.empty()) tell("note: " + table.caveat);
    } else {
      out += (out.empty() ? "" : "\n") + ranking_as_text(table);
    }
  }
  return json ? document.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n' : out;
}

}  // namespace highz::cli
