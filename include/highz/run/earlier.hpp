// What earlier runs have left in an output and in its folder of parts.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "highz/store/result_file.hpp"
#include "highz/study/plan.hpp"

namespace highz::run {

struct Destination {
  std::filesystem::path file;
  /// Empty for a command.
  std::filesystem::path study_file;
  /// Whether the file may be replaced whatever it holds; then nothing is taken from it.
  bool overwrite = false;
  store::Arrays arrays = store::Arrays::in_memory;

  /// For store::Contents::source.
  std::string source() const;
};

/// The path with symbolic links followed, so that they stay links and one file has one folder of parts.
std::filesystem::path resolved(const std::filesystem::path& file);

/// Throws InputError if the path is that of a folder, a device or the like.
void check_is_file(const std::filesystem::path& file);

struct Earlier {
  /// One per task, and then one for each of `sequels`.
  std::vector<study::Outcome> outcomes;
  /// Results in the file that will not be in the next one: the study does not ask for them, another version of highz
  /// or libxc made them, or they are damaged.
  std::size_t dropped = 0;
  std::vector<std::string> warnings;
  /// What computed the outcomes that have a record, by stored_key.
  std::map<std::string, store::Build> builds;
  /// Tasks that an unfinished run has finished, and that will not be in the next file either.
  store::Contents abandoned;
  /// The tasks that follow from these results, and that the study lacks; see study::sequels.
  std::vector<study::Task> sequels;
};

/// Changes nothing. Throws InputError if the file, or an unfinished run, is not this study's: one that came from
/// another study file and has results that this one does not ask for.
Earlier find_earlier(const Destination& destination, const study::Study& study);

/// A result file or, while its study runs or waits to be resumed, the finished tasks. Throws InputError.
store::Contents read_results(const std::filesystem::path& file);
store::Contents read_results(const std::filesystem::path& file, store::Arrays arrays);

}  // namespace highz::run
