#include "benchmark.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "cache.hpp"
#include "functionals/catalogue.hpp"
#include "functionals/libxc_handle.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "papers/pc07/places.hpp"
#include "scores.hpp"

namespace highz::ranking {
namespace {

using Entries = std::vector<Entry>;
using record::Record;

/// highz's own and libxc's, without hybrids and the common names that stand for those.
std::vector<std::string> known_names(Kind kind) {
  if (kind == Kind::kinetic) return functionals::kinetic_names();
  std::vector<std::string> names;
  for (const functionals::CatalogueEntry& own : functionals::own_functionals())
    if (own.kind == kind) names.push_back(own.name);
  for (const std::string& name : functionals::libxc_names())
    if (!functionals::is_libxc_hybrid(name) && functionals::libxc_obstacle(name).empty() &&
        functionals::LibxcHandle(name, false).kind() == kind)
      names.push_back(name);
  return names;
}

Entry scored(const NamedFunctional& functional, const Densities& densities, const Options& options) {
  const Rules& rules = rules_of(functional.kind);
  const Trial trial{functional, densities, options.poll};
  Entry entry = rules.energy_scores(trial);
  entry.name = functional.name;
  for (Score& score : rules.further_scores(trial, entry)) entry.scores.push_back(std::move(score));
  return entry;
}

Record record_of(const Entry& entry) {
  std::vector<double> values;
  std::vector<std::string> reasons;
  for (const auto& [value, reason] : entry.scores) {
    values.push_back(value);
    reasons.push_back(reason);
  }
  Record record;
  record.index_axis("column", values.size(), "index of the column")
      .add("value", values, {"column"}, "1", "score")
      .add("reason", reasons, {"column"}, "1", "why there is no value")
      .index_axis("system", entry.system_errors.size(), "index of the system")
      .add("system_error", entry.system_errors, {"system"}, "1", "relative error of the energy");
  return record;
}

Entry entry_of(const Record& record) {
  Entry entry{.name = record.name, .system_errors = record.array("system_error")};
  const Array values = record.array("value");
  for (Index i = 0; i < values.size(); ++i) entry.scores.push_back({values[i], record.strings("reason")[i]});
  return entry;
}

Entries load_known(Kind kind, const Densities& densities, const Options& options) {
  const std::vector<std::string> names = known_names(kind);
  const std::string kind_name(functionals::kind_name(kind));
  std::string definition = fmt::format("{}{}", definition_of_systems(kind), fmt::join(names, " "));
  for (const Column& column : rules_of(kind).columns) definition += '\n' + column.name + ": " + column.meaning;
  const CacheItem item{kind_name, fmt::format("the scores of {} {} functionals", names.size(), kind_name), definition};
  const Record all = cached(item, options, [&] {
    Record scores;
    for (const std::string& name : names)
      scores.put(name, record_of(scored(functionals::parse(name), densities, options)));
    return scores;
  });
  Entries entries;
  for (const Record& record : all.groups) entries.push_back(entry_of(record));
  return entries;
}

/// A functional that is there already, under the same name, gets no second row.
void add_given(Entries& entries, Entry entry) {
  entry.given = true;
  for (Entry& other : entries) {
    if (other.name != entry.name) continue;
    if (papers::pc07::identical(other.system_errors, entry.system_errors)) {
      other = std::move(entry);
      return;
    }
    if (other.given) throw InputError(fmt::format("two functionals have the name {}", text::quote(entry.name)));
  }
  entries.push_back(std::move(entry));
}

Entries by_rank(const Entries& entries) {
  std::vector<papers::pc07::Contender> contenders;
  for (const Entry& entry : entries) contenders.push_back({entry.error().value, entry.system_errors});
  Entries sorted;
  for (const auto& [index, rank] : papers::pc07::places(contenders)) sorted.emplace_back(entries[index]).rank = rank;
  for (const Entry& entry : entries)
    if (!entry.error().has_value()) sorted.push_back(entry);
  return sorted;
}

}  // namespace

void check_kind(const NamedFunctional& functional) {
  if (functional.kind != Kind::exchange_correlation) return;
  throw InputError(
      fmt::format("exchange and correlation are ranked apart, and {} has both; give one part alone, as in pbe-x, pbe-c "
                  "or gga_x_b88",
                  text::quote(functional.name)));
}

/// What has been loaded never changes, so references to it outlive the lock.
struct Benchmark::Kept {
  const Densities& densities(Kind kind, const Options& options) {
    const std::scoped_lock lock(loading_);
    std::optional<Densities>& loaded = kind == Kind::correlation ? for_correlation_ : densities_;
    if (!loaded) loaded = load_densities(kind, options);
    return *loaded;
  }

  const Entries& known(Kind kind, const Options& options) {
    const Densities& loaded = densities(kind, options);
    const std::scoped_lock lock(loading_);
    if (!known_.contains(kind)) known_.emplace(kind, load_known(kind, loaded, options));
    return known_.at(kind);
  }

 private:
  std::mutex loading_;
  std::optional<Densities> densities_, for_correlation_;
  std::map<Kind, Entries> known_;
};

Benchmark::Benchmark(Options options) : options_(std::move(options)), kept_(std::make_unique<Kept>()) {}

Benchmark::~Benchmark() = default;

Score Benchmark::error(const NamedFunctional& functional) const {
  check_kind(functional);
  const Trial trial{functional, kept_->densities(functional.kind, options_), options_.poll};
  return rules_of(functional.kind).energy_scores(trial).error();
}

Table Benchmark::rank(Kind kind, const std::vector<NamedFunctional>& given) const {
  check_kind({"the benchmark asked for", kind, {}});
  for (const NamedFunctional& functional : given) check_kind(functional);
  const Rules& rules = rules_of(kind);
  const Densities& densities = kept_->densities(kind, options_);
  Entries entries = kept_->known(kind, options_);
  for (const NamedFunctional& functional : given)
    if (functional.kind == kind) add_given(entries, scored(functional, densities, options_));
  Table table{.kind = kind,
              .columns = rules.columns,
              .exact_nucleus = rules.exact_nucleus != nullptr ? densities.*rules.exact_nucleus : 0,
              .entries = by_rank(entries),
              .caveat = rules.caveat};
  for (const System* system : rules.systems(densities)) table.systems.push_back(system->label);
  return table;
}

}  // namespace highz::ranking
