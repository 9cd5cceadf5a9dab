// The ionization energy in the record of an atom.
#pragma once

#include "highz/study/atom_task.hpp"
#include "scf/ionization.hpp"

namespace highz::study {

/// Adds the ion to the key and the cost of the atom's task. Throws InputError.
void plan_ionization(Task& task, const AtomJob& job);

/// Solves the ion of the job's atom, and gives the group "ionization". A collective call, as scf::ionize is.
Record ionization_record(const AtomJob& job, const scf::Solution& solution, const Context& context);

}  // namespace highz::study
