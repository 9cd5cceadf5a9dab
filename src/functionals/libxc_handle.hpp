// The one wrapper of libxc's C interface.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "highz/functionals/libxc.hpp"

struct xc_func_type;

namespace highz::functionals {

class LibxcHandle {
 public:
  enum class Family { lda, gga, meta_gga };

  /// Throws InputError unless the name is that of a three-dimensional functional with an energy, which is semilocal
  /// but for exact exchange. The energies and derivatives below are without that.
  /// libxc takes a spin channel as empty below the density `threshold`; unset, below the functional's own threshold.
  LibxcHandle(std::string_view name, bool polarized, std::optional<double> threshold = {});

  Kind kind() const;
  Family family() const;
  bool has_potential() const;
  bool uses_laplacian() const;

  std::string title() const;
  /// libxc's, each with its DOI if it has one.
  std::vector<std::string> references() const;

  /// libxc's names for the parameters, in lower case and without a leading underscore.
  std::vector<std::string> parameter_names() const;
  /// Whether one of them, "n", is the number of electrons.
  bool takes_electron_number() const;
  /// The others keep libxc's defaults.
  void set_parameters(const Parameters& parameters);

  /// Exact exchange has the interaction fraction/r + short_range·g(ωr)/r, where g(x) is erfc x or Yukawa's e⁻ˣ.
  struct Mixing {
    double fraction = 0, short_range = 0, omega = 0;
    bool yukawa = false;
  };
  /// With the present parameters; none unless it is a hybrid.
  Mixing exact_exchange() const;

  /// libxc's layout: a column per point, and a row per spin or, for σ = ∇ρ·∇ρ, for ↑↑, ↑↓ and ↓↓.
  struct Input {
    Eigen::ArrayXXd rho, sigma, laplacian, tau;

    Input at(const std::vector<Index>& points) const;
  };
  struct Derivatives {
    Array energy;  ///< per volume
    /// Each has the shape of its input, and is zero if the functional does not depend on that.
    Eigen::ArrayXXd d_rho, d_sigma, d_laplacian = {}, d_tau = {};
  };

  /// Per volume.
  Array energy(const Input& input) const;
  /// Whether it is a hybrid that libxc adds up from exchange and correlation functionals.
  bool has_separate_correlation() const;
  /// For such a hybrid, the part of energy() that is correlation.
  Array correlation(const Input& input) const;
  /// For a functional with a potential.
  Derivatives derivatives(const Input& input) const;

 private:
  struct Release {
    void operator()(xc_func_type* functional) const;
  };
  std::unique_ptr<xc_func_type, Release> functional_;
};

/// Why the functional of this name cannot be evaluated, as in "is for one or two dimensions"; empty if it can.
std::string_view libxc_obstacle(std::string_view name);

/// Throws InputError if libxc has no such name.
bool is_libxc_hybrid(std::string_view name);

/// Every name that libxc knows, in lower case and in alphabetical order.
const std::vector<std::string>& libxc_names();

}  // namespace highz::functionals
