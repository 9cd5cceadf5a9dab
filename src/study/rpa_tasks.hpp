// --rpa. A system's own task stores what the RPA starts from, blocks of frequencies follow as its sequels, and the
// finishing step puts their sum into the system's group "rpa".
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "highz/density/profile.hpp"
#include "highz/scf/solve.hpp"
#include "highz/study/rpa_request.hpp"
#include "highz/study/section.hpp"

namespace highz::study {

/// --rpa and --rpa-l-max.
std::vector<Option> rpa_options();

std::optional<RpaRequest> rpa_from(const Settings& settings);

/// Gives an atom's task its sequels. Throws InputError for an open subshell, for a method without a local potential,
/// and if there is no LAPACK.
void plan_rpa(Task& task, const RpaRequest& request, const scf::Options& method, const atom::Atom& atom);

/// The same for a jellium cluster, whose subshells are not known yet.
void plan_cluster_rpa(Task& task, const RpaRequest& request, const scf::Options& method, double electrons);

/// Whether a group of a system's record is the one that add_rpa_input() makes.
bool is_rpa_input(const Record& group);

/// For that task to call. Throws InputError if the solution has an open subshell or no gap.
void add_rpa_input(Record& system, const RpaRequest& request, const scf::Solution& solution,
                   const density::Profile& profile);

/// Adds "rpa" to each system in the group whose blocks are all done.
void finish_rpa(Results& results, const std::string& group);

/// The same for one system outside a study, whose blocks are computed here. Does nothing unless the RPA was asked for.
void complete_rpa(Record& system, const Context& context);

}  // namespace highz::study
