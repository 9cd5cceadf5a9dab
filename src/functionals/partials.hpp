// The energy per volume e(ρ, ρ′, ∇²ρ) of an unpolarised spherical density, with its partial derivatives at each point.
#pragma once

#include <functional>
#include <vector>

#include "terms.hpp"

namespace highz::functionals {

/// First derivatives are exact. Second ones are central differences of those, which are good to about 1e-10.
enum class Order { first, second };

/// "gradient" is dρ/dr, with its sign. All are 0 where ρ ≤ 0, and not finite where the functional is not.
struct Partials {
  Array energy;
  Array d_rho, d_gradient, d_laplacian;
  /// Empty for Order::first.
  Array d_rho_rho = {}, d_rho_gradient = {}, d_rho_laplacian = {};
  Array d_gradient_gradient = {}, d_gradient_laplacian = {}, d_laplacian_laplacian = {};
};

/// A functional that gives only its first derivatives.
struct FirstPartials {
  std::function<Partials(const Array& rho, const Array& gradient, const Array& laplacian)> at;
  bool uses_gradient, uses_laplacian;
};

void add_second_partials(Partials& e, const FirstPartials& first, const Array& rho, const Array& gradient,
                         const Array& laplacian);

/// For a factor of s, p and q; throws InputError for any other variable.
Partials partials(const EnhancementFactor& factor, const Array& rho, const Array& gradient, const Array& laplacian,
                  Order order);

/// A kinetic functional of the density alone.
class SemilocalKinetic {
 public:
  /// Some functionals of libxc depend on the number of `electrons`. Throws InputError if the functional is not kinetic,
  /// or depends on α, y^W or x^u.
  SemilocalKinetic(const NamedFunctional& functional, double electrons);

  bool uses_gradient() const { return uses_gradient_; }
  bool uses_laplacian() const { return uses_laplacian_; }

  /// Of all terms but those of liu_parr().
  Partials operator()(const Array& rho, const Array& gradient, const Array& laplacian, Order order) const;

  /// The C_j of what the functional has of T = Σ C_j I_j^j, which is not semilocal; empty if nothing.
  const std::vector<double>& liu_parr() const { return liu_parr_; }

 private:
  struct Part {
    double weight;
    std::function<Partials(const Array& rho, const Array& gradient, const Array& laplacian, Order order)> partials;
  };
  std::vector<Part> parts_;
  std::vector<double> liu_parr_;
  bool uses_gradient_ = false, uses_laplacian_ = false;
};

}  // namespace highz::functionals
