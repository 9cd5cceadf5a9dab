// The way back from a record to the orbitals of an atom.
#pragma once

#include "highz/record/record.hpp"
#include "highz/scf/options.hpp"

namespace highz::observables {

/// The wave function in the record of an atom that was solved with these options.
scf::Wavefunction stored_wavefunction(const record::Record& atom, const scf::Options& options);

}  // namespace highz::observables
