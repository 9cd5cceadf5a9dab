// Aufbau filling for the methods whose levels are not the derivatives of the energy by the occupations.
#pragma once

#include "highz/scf/solve.hpp"

namespace highz::scf {

/// With exact exchange the energy is concave between whole occupations, so its minima lie at whole ones. Starts from
/// the better of the given configuration and the LDA's, and moves electrons between shells while the energy falls.
/// Without interaction, the shells fill in the order of n.
Solution lowest_configuration(const atom::Atom& atom, const Options& options);

}  // namespace highz::scf
