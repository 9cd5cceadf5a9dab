// A program written against version 0.1. Each header is followed at once by the names that it must give. The lists are
// a record of that release, and do not change.

/// Checks that a function has this type, and makes the linker find it.
template <class Function>
void keep(Function* function) {
  static Function* volatile kept;
  kept = function;
}

// In the order of the modules. link_NAME() uses all that the target highz::NAME gave, through its dependencies too.
// clang-format off
#include "core.inc"
#include "radial.inc"
#include "atom.inc"
#include "density.inc"
#include "functionals.inc"
#include "hydrogenic.inc"
#include "scf.inc"
#include "systems.inc"
#include "import.inc"
#include "study.inc"
#include "store.inc"
#include "parallel.inc"
#include "cli.inc"
// clang-format on
