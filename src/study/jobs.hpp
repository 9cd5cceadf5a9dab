// What the settings of a section ask for, for a caller that adds to a job what no text can say, such as a function.
#pragma once

#include <vector>

#include "highz/study/atom_task.hpp"
#include "highz/study/model_task.hpp"

namespace highz::study {

/// A job for each species of [[atoms]]. Throws InputError.
std::vector<AtomJob> atom_jobs(const Settings& settings);

/// The method, spin, term, filling and mesh of [[atoms]]. Throws InputError.
scf::Options solver_options(const Settings& settings);

/// A job for every combination of the parameters' values in [[models]]. Throws InputError.
std::vector<ModelJob> model_jobs(const Settings& settings);

}  // namespace highz::study
