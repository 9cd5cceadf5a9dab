// Scores any kinetic, exchange or correlation functional, and places it among the known ones. docs/reference/rank.md
// has the definitions.
#pragma once

#include <cmath>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "highz/functionals/registry.hpp"

namespace highz::ranking {

using functionals::Kind;
using functionals::NamedFunctional;

/// A number, or why there is none.
struct Score {
  /// Infinity if it diverges, and NaN if it is undefined.
  double value = 0;
  /// Without a finite value, where and why, as in "on He_hf the integral diverges".
  std::string reason = {};

  bool has_value() const { return std::isfinite(value); }
  /// What stands in the place of a value that is not finite.
  std::string_view word() const { return std::isnan(value) ? "undefined" : "divergent"; }
};

struct Column {
  std::string name, meaning;
  /// Whether it is a relative error, which people read in percent.
  bool relative = true;
};

/// One functional's row.
struct Entry {
  std::string name;
  /// In the order of Table::columns. The first is "error", which decides the rank.
  std::vector<Score> scores;
  /// E/E_exact − 1 on each of Table::systems; not finite where there is no value.
  Array system_errors;
  /// None if "error" has no value. Identical functionals share a rank.
  std::optional<int> rank = {};
  /// Whether the caller gave it.
  bool given = false;

  const Score& error() const { return scores.front(); }
};

struct Table {
  Kind kind;
  /// Kinetic: error, atoms, clusters, liquid_drop, tau, nucleus, large_z.
  /// Exchange: error, hydrogen, atoms, clusters, nucleus, large_z.
  /// Correlation: error, large_z, hydrogen.
  std::vector<Column> columns;
  /// The labels of the systems that "error" is made of.
  std::vector<std::string> systems;
  /// The exact value for the column that is no relative error: "nucleus", or for correlation "hydrogen".
  double exact_nucleus = 0;
  /// The best first, and those without a rank last.
  std::vector<Entry> entries;
  /// What whoever reads the ranks must be told; may be empty.
  std::string caveat = {};
};

/// $HIGHZ_CACHE, else $XDG_CACHE_HOME/highz, else ~/.cache/highz; empty if there is no home either.
std::filesystem::path default_cache_folder();

struct Options {
  std::filesystem::path cache_folder = default_cache_folder();
  /// Gets a line when something is computed for the cache, which takes a while.
  std::function<void(const std::string&)> note = [](const std::string&) {};
  /// Gets a line when the cache is damaged or cannot be written.
  std::function<void(const std::string&)> warn = [](const std::string&) {};
  /// Called many times a second. May throw to stop the work.
  std::function<void()> poll = [] {};
};

/// Throws InputError if the functional has exchange and correlation together.
void check_kind(const NamedFunctional& functional);

/// Reads or computes what it needs when it first needs it, and keeps that in memory. Threads may share one.
/// An InputError or ConvergenceError from a functional leaves that score undefined; any other exception passes through.
class Benchmark {
 public:
  explicit Benchmark(Options options = {});
  ~Benchmark();

  /// "error" alone, for fits. It needs neither the known functionals nor the other scores.
  Score error(const NamedFunctional& functional) const;

  /// The known functionals of one kind, and those of `given` that are of this kind.
  Table rank(Kind kind, const std::vector<NamedFunctional>& given = {}) const;

 private:
  struct Kept;
  Options options_;
  std::unique_ptr<Kept> kept_;
};

}  // namespace highz::ranking
