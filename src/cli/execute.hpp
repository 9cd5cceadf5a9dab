// The commands that compute: what they print while the module run does the work, and after it.
#pragma once

#include "arguments.hpp"
#include "highz/cli/program.hpp"
#include "run/driver.hpp"

namespace highz::cli {

/// Called on every rank. Rank 0 prints, and its status counts.
ExitStatus execute(const parallel::World& world, const Request& request, study::Study study,
                   const run::Sections& sections);

/// What execute would do, as text.
std::string dry_run(const Request& request, const study::Study& study);

}  // namespace highz::cli
