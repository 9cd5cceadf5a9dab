// A molecule's density on its grid, for a caller that evaluates functionals of its own.
#pragma once

#include <optional>
#include <string>

#include "highz/study/imported.hpp"

namespace highz::study {

struct MoleculeOnGrid {
  Record record;
  import::Points points;
  /// What functionals see, on those points and on a grid with a third as many.
  density::Profile profile, coarse;
};

/// The record is that of imported_record().
MoleculeOnGrid molecule_on_grid(const import::MoldenFile& file, const Analysis& analysis, Quadrature quadrature);

/// What the coarse grid says of a functional's energy.
struct GridCheck {
  double change;
  bool unconverged;
  /// Empty if the change is harmless; otherwise it follows the functional's name in a message.
  std::string remark;
};

/// `coarse` is unset if the functional has no value on that grid.
GridCheck check_grid(double energy, std::optional<double> coarse);

}  // namespace highz::study
