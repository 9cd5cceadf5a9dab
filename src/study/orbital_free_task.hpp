// An orbital-free atom as a task.
#pragma once

#include <vector>

#include "highz/functionals/registry.hpp"
#include "highz/study/atom_task.hpp"

namespace highz::study {

/// --orbital-free.
Option orbital_free_option();

/// Exchange and correlation for an orbital-free atom: the method, or else lda-x. Throws InputError.
scf::Options orbital_free_method(const Settings& settings);

/// The jobs of [[atoms]] with that method. Throws InputError for a setting that needs orbitals.
std::vector<AtomJob> orbital_free_jobs(const Settings& settings);

/// The atom with `kinetic` in place of its orbitals, in the group "atoms". Throws InputError for a functional or a
/// method that needs orbitals. The task throws ConvergenceError, which says why, if the energy has no minimum.
Task orbital_free_task(const AtomJob& job, const functionals::NamedFunctional& kinetic);

/// Those of [[atoms]] with the key orbital_free.
std::vector<Task> orbital_free_tasks(const Settings& settings);

}  // namespace highz::study
