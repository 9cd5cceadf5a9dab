// The values at the nucleus that are followed to Z → ∞.
#pragma once

#include <string>
#include <vector>

#include "highz/density/nucleus.hpp"
#include "highz/hydrogenic/expansions.hpp"

namespace highz::papers {

struct CuspQuantity {
  std::string name;
  double density::Cusp::* member;
  /// That of hydrogenic shells.
  double limit;
};

inline std::vector<CuspQuantity> cusp_quantities() {
  using density::Cusp;
  const hydrogenic::AtomExpansion all = hydrogenic::infinite_atom(1).expansion;
  const hydrogenic::AtomExpansion core = hydrogenic::atom_expansion(1, 1, 1);
  return {{"F_s", &Cusp::f_s, all.f_s.leading.value},
          {"F_s_w", &Cusp::f_s_w, all.f_s_w.leading.value},
          {"F_s_1s", &Cusp::f_s_1s, core.f_s.leading.value},
          {"F_x", &Cusp::f_x, all.f_x.leading.value},
          {"F_x_1s", &Cusp::f_x_1s, core.f_x.leading.value},
          {"alpha", &Cusp::alpha, all.alpha.leading.value},
          {"s", &Cusp::s, all.s.leading.value}};
}

}  // namespace highz::papers
