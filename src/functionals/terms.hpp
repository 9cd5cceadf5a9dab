// What a functional is made of. A Functional only gives values; its derivatives are taken of these terms.
#pragma once

#include <variant>
#include <vector>

#include "highz/functionals/liu_parr.hpp"
#include "highz/functionals/pc07.hpp"
#include "highz/functionals/registry.hpp"

namespace highz::functionals {

/// A meta-GGA of libxc with the τ of PC07, as in LaplacianLevel.
struct ModelledTau {
  Libxc meta_gga;
  Pc07 model;
  bool spin_scaling;
};

struct Term {
  using Form = std::variant<EnhancementFactor, Libxc, ModelledTau, LiuParr>;

  Form form;
  double weight = 1;
};

/// F(p, q) of PC07, with exact derivatives.
EnhancementFactor enhancement_factor(const Pc07& model);

}  // namespace highz::functionals
