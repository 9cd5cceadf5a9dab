// Where Madelung order first fails. It fails at Z if in lda-x, with spherical and spin-restricted densities, its
// configuration lies more than scf::ground_state_tolerance per electron above the best fractional occupations.
#pragma once

#include "highz/study/section.hpp"

namespace highz::papers::ground {

/// Solves one atom after the other with both fillings. Its record is a table of the first failure among all atoms,
/// among those that close a subshell in Madelung order, and among the noble atoms.
study::Task madelung_task();

}  // namespace highz::papers::ground
