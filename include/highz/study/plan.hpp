// From a study file to tasks, and from their records to the results.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "highz/study/section.hpp"

namespace highz::study {

inline constexpr std::size_t max_study_bytes = 1U << 20U;
/// Of lists, tables and dotted keys.
inline constexpr int max_nesting = 16;

struct Table {
  const Section* section;
  Settings settings;
  /// "study.toml:12: ", to put before a message; empty for a command line.
  std::string origin;
};

struct Study {
  /// The study file's text, or the command line.
  std::string text;
  std::vector<Table> tables;
  /// In the order of the tables. No two have the same id or path.
  std::vector<Task> tasks;
};

/// The tables of decoded TOML text. `file` is named in messages, and paths are relative to its folder.
/// Throws InputError.
std::vector<Table> parse_tables(std::string_view text, const std::filesystem::path& file,
                                const std::vector<Section>& known);

/// Throws InputError.
Study plan(std::string text, std::vector<Table> tables);

/// The sequels that the study lacks, and theirs in turn, as far as `record_of` has the records; it gives null for the
/// others. Their labels and parents are those that they have when appended to the study's tasks.
std::vector<Task> sequels(const Study& study, const std::function<const Record*(const Task&)>& record_of);

/// What became of a task: its record, an error, or neither if it has not run.
struct Outcome {
  std::optional<Record> record;
  std::string error;
};

struct Assembly {
  Results results;
  /// From finishing steps.
  std::vector<std::string> errors;
};

/// Puts the records, one outcome per task, in their places and runs the finishing steps. Adds /summary.
Assembly assemble(const Study& study, std::vector<Outcome> outcomes, const std::vector<Section>& known);

}  // namespace highz::study
