// The way to a checked solution: a survey, the method on the mesh that the survey calls for, and a longer or a finer
// mesh for as long as the checks ask for one. Both functions throw ConvergenceError if that way leads to no result.
#pragma once

#include "highz/scf/solve.hpp"

namespace highz::scf {

Solution solve_in_stages(const atom::Atom& atom, const Options& options);

/// The mesh is the caller's, so a solution that needs another one is an error.
Solution solve_in_stages(const CentralField& field, const Options& options);

/// The options for a calculation on the side: it reports its progress, but neither resumes from a state nor saves one.
Options unsaved(Options options);

}  // namespace highz::scf
