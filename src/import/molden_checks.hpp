// A Molden file does not state its number of electrons or its spin, and not always its pseudopotentials and ghost
// atoms. These steps find them from the orbitals. `charge` is what the user gave. They throw InputError, or add
// warnings.
#pragma once

#include <cmath>
#include <optional>

#include "molden_sections.hpp"

namespace highz::import {

/// Occupations are printed with as few as four decimals.
inline constexpr double count_tolerance = 0.01;

inline bool same_count(double a, double b) { return std::abs(a - b) <= count_tolerance; }
inline double net_charge(const Molecule& molecule) { return molecule.nuclear_charge() - molecule.electrons(); }

/// Doubles the occupations of a closed shell of which one spin is listed, as by Q-Chem and CFOUR.
void add_missing_spin(const MoldenSections& sections, std::optional<double> charge, MoldenFile& file);

/// Removes the nuclei that have no electrons around them, if the rest then has the given charge or is neutral.
void remove_ghost_atoms(std::optional<double> charge, MoldenFile& file);

/// Every nucleus beyond helium must have an electron in its 1s shell.
void check_cores(const MoldenSections& sections, const Molecule& molecule);

/// The count must fit the charge. Without one, refuses a count that orbitals are missing from, or that is absurd.
void check_electron_count(const MoldenSections& sections, std::optional<double> charge, MoldenFile& file);

/// Natural orbitals of an open shell hold the total density, but not its spin.
void warn_of_lost_spin(MoldenFile& file);

}  // namespace highz::import
