// Bohr atoms: electrons that do not interact, in whole hydrogenic shells, with Z equal to their number.
#pragma once

#include <vector>

#include "highz/study/section.hpp"

namespace highz::papers::ground {

struct BohrAtom {
  int z;
  /// Its record has the profile.
  study::Task task;
};

/// Those with 1, 2, … shells.
std::vector<BohrAtom> bohr_atoms(int most_shells);

}  // namespace highz::papers::ground
