// A functional given by its enhancement factor F over the uniform gas, evaluated on whole arrays:
//
//     T_s = ∫ τ^HEG F d³r    or    E_x = ∫ e_x^HEG F d³r,    and    E[ρ↑, ρ↓] = ½ E[2ρ↑] + ½ E[2ρ↓].
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "highz/functionals/libxc.hpp"
#include "highz/functionals/nonlocal.hpp"

namespace highz::functionals {

/// s = |∇ρ|/2k_Fρ, p = s², q = ∇²ρ/4k_F²ρ and α = (τ − τ^W)/τ^HEG. y^W and x^u need a spherical density.
enum class Variable { s, p, q, alpha, y_w, x_u };

/// In the order of the enumeration.
inline constexpr std::array<std::string_view, 6> variable_names{"s", "p", "q", "alpha", "y_w", "x_u"};

std::optional<Variable> variable_named(std::string_view name);

/// It is a Functional. Whatever `function` throws reaches the caller of integrate() or scf::solve() unchanged.
struct EnhancementFactor {
  struct Values {
    Array factor;
    /// ∂F by each of `variables` with the others held fixed, even if both s and p are among them.
    std::vector<Array> derivatives = {};
  };

  /// Kind::kinetic or Kind::exchange.
  Kind kind;
  /// What F depends on; none for a constant.
  std::vector<Variable> variables;
  /// `arguments` has a column for each of `variables`, and a row for each point at which there is density. The
  /// derivatives may be left out unless they are asked for. It is called once for each spin, on the caller's thread.
  std::function<Values(const Eigen::ArrayXXd& arguments, bool derivatives)> function;
  Screening y_w = printed_y_w, x_u = printed_x_u;

  bool uses(Variable variable) const;

  /// Calls `function`. Throws InputError unless it gives a value, and each derivative asked for, at every point.
  Values at(const Eigen::ArrayXXd& arguments, bool derivatives) const;

  /// The energy per volume, which is NaN where F is not finite. Throws InputError for y^W or x^u unless the profile is
  /// spherical.
  Array operator()(const density::Profile& profile) const;
};

EnhancementFactor operator*(double weight, EnhancementFactor factor);

}  // namespace highz::functionals
