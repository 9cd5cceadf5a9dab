// The text of --help.
#pragma once

#include <string>
#include <vector>

#include "highz/study/section.hpp"

namespace highz::cli {

struct Command {
  std::string name, help;
  std::vector<study::Option> options;
  const study::Section* section = nullptr;
  /// The name of a last positional option that may be left out.
  std::string optional_operand;
};

/// "--n-max", or "SPECIES".
std::string spelling(const study::Option& option);

std::string help(const std::vector<Command>& commands);
std::string help(const Command& command);

}  // namespace highz::cli
