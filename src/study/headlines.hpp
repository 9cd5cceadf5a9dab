// What the sections of systems print: Section::headline and Section::digest.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "highz/study/section.hpp"

namespace highz::study {

/// A column's heading, and the path of its value in a system.
using Column = std::pair<std::string, std::string>;

/// A table with a row for each group of `systems`: these columns, and one for each functional. A column that no system
/// has a value for is left out.
Record systems_table(const Record& systems, std::vector<Column> columns);

/// The energies and the values at the nucleus of all atoms, and what aufbau filling changes.
Record atoms_headline(const Record& root);

/// What the atom is, its orbitals, its energies and all else but the internal checks.
Record atom_digest(const Record& atom);

}  // namespace highz::study
