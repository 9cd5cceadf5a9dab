#include "highz/functionals/kohn_sham.hpp"

#include <fmt/format.h>

#include <string>
#include <vector>

#include "finite_libxc.hpp"
#include "highz/core/error.hpp"
#include "notation.hpp"

namespace highz::functionals {
namespace {

/// What lies below this density adds less than 1e-20 Ha.
constexpr double kohn_sham_threshold = 1e-22;

Libxc with_local_potential(Libxc functional, const std::string& typed, std::optional<double> electrons) {
  const LibxcHandle handle(functional.name, false);
  if (handle.kind() == Kind::kinetic)
    throw InputError(fmt::format("'{}' is a kinetic functional, not exchange or correlation", typed));
  if (!handle.has_local_potential())
    throw InputError(
        fmt::format("'{}' has no local potential; only LDAs and GGAs are solved self-consistently", typed));
  if (electrons && handle.takes_electron_number()) functional.parameters.try_emplace("n", *electrons);
  return functional;
}

}  // namespace

struct KohnShamFunctional::Parts {
  std::vector<FiniteLibxc> terms;
  bool uses_gradient = false;
};

KohnShamFunctional::KohnShamFunctional(std::string_view names, bool polarized, std::optional<double> electrons) {
  auto parts = std::make_shared<Parts>();
  for (const Summand& summand : parse_sum(names))
    for (const Libxc& functional : libxc_functionals(summand)) {
      parts->terms.emplace_back(with_local_potential(functional, summand.name, electrons), polarized,
                                kohn_sham_threshold);
      parts->uses_gradient |= parts->terms.back().handle().family() == LibxcHandle::Family::gga;
    }
  parts_ = std::move(parts);
}

bool KohnShamFunctional::uses_gradient() const { return parts_->uses_gradient; }

KohnShamFunctional::Values KohnShamFunctional::operator()(const Eigen::ArrayXXd& rho,
                                                          const Eigen::ArrayXXd& gradient) const {
  const Index size = rho.rows();
  const Index spins = rho.cols();
  LibxcHandle::Input input{.rho = rho.max(0).transpose()};
  if (uses_gradient()) {
    input.sigma.resize(2 * spins - 1, size);
    for (Index s = 0; s < spins; ++s) input.sigma.row(2 * s) = gradient.col(s).square();
    if (spins == 2) input.sigma.row(1) = gradient.col(0) * gradient.col(1);
  }

  Values values{Array::Zero(size), Array::Zero(size), Eigen::ArrayXXd::Zero(size, spins),
                Eigen::ArrayXXd::Zero(size, spins)};
  for (const FiniteLibxc& term : parts_->terms) {
    const auto [energy, d_rho, d_sigma] = term.derivatives(input);
    (term.handle().kind() == Kind::correlation ? values.correlation : values.exchange) += energy;
    values.d_rho += d_rho.transpose();
    for (Index s = 0; uses_gradient() && s < spins; ++s) {
      values.d_gradient.col(s) += 2 * d_sigma.row(2 * s).transpose() * gradient.col(s);
      if (spins == 2) values.d_gradient.col(s) += d_sigma.row(1).transpose() * gradient.col(1 - s);
    }
  }
  return values;
}

}  // namespace highz::functionals
