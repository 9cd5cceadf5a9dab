// The command line.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "highz/study/section.hpp"
#include "run/driver.hpp"

namespace highz::cli {

enum class Format { text, json, csv, profile };

struct Request {
  enum class Action { print, run, show, functionals, rank, command };
  Action action = Action::print;
  /// For `print`, the help or the version; for `command`, the command line.
  std::string text;
  /// The study for `run`, the result file for `show`.
  std::filesystem::path file;
  /// What `show` or `functionals` is to look for; empty for everything.
  std::string what;
  /// For `command`; `rank` has only settings.
  const study::Section* section = nullptr;
  study::Settings settings;

  run::Options options;
  Format format = Format::text;
  bool dry_run = false;
  /// auto, bar, lines or none.
  std::string progress = "auto";
};

/// Throws InputError.
Request parse_arguments(const std::vector<std::string>& arguments, const std::vector<study::Section>& sections);

}  // namespace highz::cli
