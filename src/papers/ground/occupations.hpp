// The electrons of each angular momentum: in the ground states, in Thomas–Fermi theory and in Madelung order.
#pragma once

#include "papers/limits.hpp"
#include "papers/thomas_fermi.hpp"

namespace highz::papers::ground {

/// Each matrix has a row for each atom, and a column for each l.
struct Occupations {
  Array z;
  Matrix ground, thomas_fermi, madelung;
};

Occupations occupations_of(const Atoms& atoms, const ThomasFermi& theory);

/// The matrices, and for each atom the share of its electrons whose l differs between two of them.
study::Record occupations_record(const Occupations& occupations);

}  // namespace highz::papers::ground
