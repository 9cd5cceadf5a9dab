// What the sections share to describe a system: the observables, and the options that ask for them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "highz/observables/describe.hpp"
#include "highz/study/settings.hpp"

namespace highz::study {

using observables::add_energies;
using observables::add_functionals;
using observables::add_nucleus;
using observables::add_orbitals;
using observables::add_potentials;
using observables::add_profile;
using observables::Analysis;
using observables::stored_profile;

/// --functional.
Option functional_option();

/// --nonlocal and the parameters of the two ingredients.
std::vector<Option> nonlocal_options();

/// From those options, whichever of them the section has. Throws InputError for an unknown functional.
Analysis analysis_from(const Settings& settings);

}  // namespace highz::study
