// One atom as a task, for any section.
#pragma once

#include <functional>
#include <string>

#include "highz/study/describe.hpp"
#include "highz/study/rpa_request.hpp"
#include "highz/study/section.hpp"

namespace highz::study {

struct AtomJob {
  atom::Atom atom;
  /// Without callback, restart and team: those come from the task's context.
  scf::Options options;
  Analysis analysis;
  /// Solve on a finer mesh too, and store the change in every reported number under "error".
  bool refine = false;
  /// Solve the ion with one electron less too, and store the ionization energy.
  bool ionization = false;
  /// Store the orbitals on the mesh, which are most of the record of a heavy atom.
  bool radial_functions = true;
  std::optional<RpaRequest> rpa = {};

  /// Such as "Ne_oep".
  std::string label() const;
  /// Everything that the result depends on.
  std::string key() const;
};

/// --method.
Option method_option();

/// Options with the method that a user names: "oep", …, or libxc names joined by '+'. Throws InputError.
scf::Options method_from(const Settings& settings);

std::string method_name(const scf::Options& options);

/// The same, but with the whole of a formula that has a name or is long. It identifies the method, as in a task's key.
std::string method_definition(const scf::Options& options);

/// For Task::uses_libxc.
bool uses_libxc(const scf::Options& options);

/// The atom with all that is stored about it, in the group "atoms". Throws InputError for an unsupported case.
Task atom_task(const AtomJob& job);

/// A section's own work on a solved atom. The record comes with Z, electrons, method, configuration, spin, term,
/// converged, homo and energy/, and gets the job's functionals only if the work calls add_functionals().
struct AtomWork {
  std::string group;
  /// Whatever else the result depends on; it is added to the job's key.
  std::string key;
  scf::ProfileOptions profile = {.exchange = false};
  /// Its rough cost.
  double seconds = 0.01;
  std::function<void(const scf::Solution&, const density::Profile&, Record&)> run;
};

Task atom_task(const AtomJob& job, const AtomWork& work);

}  // namespace highz::study
