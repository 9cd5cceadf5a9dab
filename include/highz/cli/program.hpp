#pragma once

#include <string>
#include <vector>

#include "highz/store/records.hpp"
#include "highz/study/section.hpp"

namespace highz::cli {

enum ExitStatus { exit_done = 0, exit_failed = 1, exit_bad_input = 2, exit_stopped = 75 };

/// The whole program, with a command and a study table for each of the sections. `arguments` lack the program's name.
ExitStatus run_program(const std::vector<std::string>& arguments, const std::vector<study::Section>& sections);

/// With store::Arrays::on_disk its memory does not grow with the arrays of a study, and finishing steps must read them
/// through the getters of Record.
ExitStatus run_program(const std::vector<std::string>& arguments, const std::vector<study::Section>& sections,
                       store::Arrays arrays);

}  // namespace highz::cli
