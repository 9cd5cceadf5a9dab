// The energy of an unpolarised spherical density,
//
//     E[ρ] = ∫ e(ρ, ρ′, ∇²ρ) d³r + Σ C_j I_j^j − Z ∫ ρ/r d³r + E_H[ρ],
//
// where e is the kinetic, exchange and correlation energy per volume, and the sum is the expansion of Liu and Parr.
#pragma once

#include <array>
#include <optional>

#include "functionals/partials.hpp"
#include "highz/functionals/kohn_sham.hpp"
#include "highz/scf/options.hpp"

namespace highz::orbital_free {

inline constexpr std::array all_partials{&functionals::Partials::energy,
                                         &functionals::Partials::d_rho,
                                         &functionals::Partials::d_gradient,
                                         &functionals::Partials::d_laplacian,
                                         &functionals::Partials::d_rho_rho,
                                         &functionals::Partials::d_rho_gradient,
                                         &functionals::Partials::d_rho_laplacian,
                                         &functionals::Partials::d_gradient_gradient,
                                         &functionals::Partials::d_gradient_laplacian,
                                         &functionals::Partials::d_laplacian_laplacian};

/// e with its derivatives, and its three parts.
struct LocalEnergy : functionals::Partials {
  Array kinetic = {}, exchange = {}, correlation = {};
};

class Model {
 public:
  /// Throws InputError if the method or the functional needs orbitals.
  Model(int z, double electrons, const functionals::NamedFunctional& kinetic, const scf::Options& method);

  double z() const { return z_; }
  double electrons() const { return electrons_; }
  /// False for electrons that do not interact.
  bool has_hartree() const { return xc_.has_value(); }
  /// Whether e depends on ρ alone. The density then diverges at the nucleus, and may end at a finite radius.
  bool is_local() const { return is_local_; }
  bool kinetic_uses_laplacian() const { return kinetic_.uses_laplacian(); }
  /// The C_j.
  const std::vector<double>& liu_parr() const { return kinetic_.liu_parr(); }
  /// The λ of the TF + λ vW that is as stiff against a change of the gradient, at a typical point.
  double stiffness() const { return stiffness_; }

  /// The same with λ vW added to the kinetic functional.
  Model stiffened(double lambda) const;

  LocalEnergy operator()(const Array& rho, const Array& gradient, const Array& laplacian,
                         functionals::Order order) const;
  /// Exchange and correlation alone.
  LocalEnergy xc(const Array& rho, const Array& gradient, const Array& laplacian, functionals::Order order) const;

 private:
  double z_, electrons_;
  functionals::SemilocalKinetic kinetic_;
  std::optional<functionals::KohnShamFunctional> xc_;
  double added_weizsaecker_ = 0, stiffness_ = 0;
  bool is_local_ = false;
};

}  // namespace highz::orbital_free
