// Semilocal exchange and correlation with the derivatives that a Kohn–Sham potential needs.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "highz/core/arrays.hpp"
#include "highz/functionals/enhancement_factor.hpp"

namespace highz::functionals {

class KohnShamFunctional {
 public:
  /// libxc names joined by '+', in any letter case, such as "lda_x+lda_c_vwn", each with parameters as in parse().
  /// `electrons` is for the functionals that depend on their number; unset, those keep libxc's default.
  /// Throws InputError for an unknown name, and for anything but three-dimensional exchange or correlation with an
  /// energy and a potential. Terms may have factors, and may be exchange formulas of s, p, q and alpha.
  KohnShamFunctional(std::string_view names, bool polarized, std::optional<double> electrons = {});
  /// The same plus `factors`, which are exchange and depend on the same. With them, `names` may be empty.
  KohnShamFunctional(std::string_view names, std::vector<EnhancementFactor> factors, bool polarized,
                     std::optional<double> electrons = {});

  /// The constructors refuse a hybrid. This takes one, and leaves its exact exchange to the caller.
  static KohnShamFunctional semilocal_part(std::string_view names, std::vector<EnhancementFactor> factors,
                                           bool polarized, std::optional<double> electrons);

  struct Values {
    Array exchange, correlation;  ///< energies per volume; what libxc does not split is exchange
    Eigen::ArrayXXd d_rho;        ///< ∂e/∂ρ_σ
    Eigen::ArrayXXd d_gradient;   ///< ∂e/∂ρ′_σ; zero for an LDA
    /// ∂e/∂∇²ρ_σ and ∂e/∂τ_σ; empty unless it is a meta-GGA.
    Eigen::ArrayXXd d_laplacian = {}, d_tau = {};
  };

  /// ρ, ρ′ along one coordinate, ∇²ρ and τ, a row per point: one column (the total) or, if polarised, two.
  /// Only a meta-GGA needs the last two.
  struct Input {
    Eigen::ArrayXXd rho, gradient, laplacian = {}, tau = {};
  };

  bool uses_gradient() const;
  bool uses_libxc() const;
  /// Whether it depends on τ or on ∇²ρ.
  bool is_meta_gga() const;
  bool uses_laplacian() const;

  /// Where libxc has no finite value even with its own thresholds, the result is not finite either.
  /// Throws InputError if an ingredient is missing.
  Values operator()(const Input& input) const;
  Values operator()(const Eigen::ArrayXXd& rho, const Eigen::ArrayXXd& gradient) const;

 private:
  KohnShamFunctional() = default;

  struct Parts;
  std::shared_ptr<const Parts> parts_;
};

}  // namespace highz::functionals
