#include "highz/functionals/kohn_sham.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "finite_libxc.hpp"
#include "highz/core/error.hpp"
#include "highz/density/ingredients.hpp"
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

void require_local_potential(const EnhancementFactor& factor) {
  if (factor.kind != Kind::exchange)
    throw InputError("a method is exchange and correlation; a kinetic functional can only be evaluated on a density");
  for (const Variable variable : factor.variables)
    if (variable != Variable::s && variable != Variable::p)
      throw InputError(
          fmt::format("exchange is solved self-consistently only if it depends on s and p alone; with {} it can "
                      "only be evaluated on a density",
                      variable_names[static_cast<int>(variable)]));
}

/// Adds e = e_x^HEG F of one spin. With s ∝ |ρ′|/ρ^{4/3},
///     ∂e/∂ρ = (4/3) (e_x^HEG/ρ) (F − s dF/ds),    ∂e/∂ρ′ = (e_x^HEG/ρ′) s dF/ds.
/// The factors ½ and 2 of spin scaling cancel in these derivatives.
void add_exchange(KohnShamFunctional::Values& values, const EnhancementFactor& factor, const Eigen::ArrayXXd& spin_rho,
                  const Eigen::ArrayXXd& spin_gradient, Index spin) {
  std::vector<Index> points;
  for (Index i = 0; i < spin_rho.rows(); ++i)
    if (spin_rho(i, spin) > kohn_sham_threshold) points.push_back(i);
  const auto spins = static_cast<double>(spin_rho.cols());
  const Array rho = spins * spin_rho(points, spin);
  const Array gradient = spins * spin_gradient(points, spin);
  const Array s = gradient.abs() / (2 * density::fermi_wavevector(rho) * rho);
  Eigen::ArrayXXd arguments(s.size(), factor.variables.size());
  const auto power = [&](Index column) { return factor.variables[column] == Variable::p ? 2.0 : 1.0; };
  for (Index i = 0; i < arguments.cols(); ++i) arguments.col(i) = s.pow(power(i));
  const auto [f, derivatives] = factor.at(arguments, true);
  Array s_df_ds = Array::Zero(s.size());
  for (Index i = 0; i < arguments.cols(); ++i)
    s_df_ds += (s > 0).select(power(i) * arguments.col(i) * derivatives[i], 0.0);
  const Array uniform = density::exchange_heg(rho);
  values.exchange(points) += uniform * f / spins;
  values.d_rho(points, spin) += 4.0 / 3 * uniform / rho * (f - s_df_ds);
  values.d_gradient(points, spin) += (s > 0).select(uniform / gradient * s_df_ds, 0.0);
}

}  // namespace

struct KohnShamFunctional::Parts {
  /// Each with its weight.
  std::vector<std::pair<double, FiniteLibxc>> terms;
  std::vector<EnhancementFactor> factors;
  bool uses_gradient = false;
};

KohnShamFunctional::KohnShamFunctional(std::string_view names, bool polarized, std::optional<double> electrons)
    : KohnShamFunctional(names, {}, polarized, electrons) {}

KohnShamFunctional::KohnShamFunctional(std::string_view names, std::vector<EnhancementFactor> factors, bool polarized,
                                       std::optional<double> electrons) {
  auto parts = std::make_shared<Parts>();
  const std::vector<Summand> summands = names.empty() && !factors.empty() ? std::vector<Summand>() : parse_sum(names);
  for (const Summand& summand : summands) {
    if (summand.formula) {
      factors.push_back(summand.weight * formula_of(summand));
      continue;
    }
    for (const Libxc& functional : libxc_functionals(summand)) {
      parts->terms.emplace_back(summand.weight, FiniteLibxc(with_local_potential(functional, summand.name, electrons),
                                                            polarized, kohn_sham_threshold));
      parts->uses_gradient |= parts->terms.back().second.handle().family() == LibxcHandle::Family::gga;
    }
  }
  std::ranges::for_each(factors, require_local_potential);
  parts->uses_gradient |= !factors.empty();
  parts->factors = std::move(factors);
  parts_ = std::move(parts);
}

bool KohnShamFunctional::uses_gradient() const { return parts_->uses_gradient; }

bool KohnShamFunctional::uses_libxc() const { return !parts_->terms.empty(); }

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
  for (const auto& [weight, term] : parts_->terms) {
    const auto [energy, d_rho, d_sigma] = term.derivatives(input);
    (term.handle().kind() == Kind::correlation ? values.correlation : values.exchange) += weight * energy;
    values.d_rho += weight * d_rho.transpose();
    for (Index s = 0; uses_gradient() && s < spins; ++s) {
      values.d_gradient.col(s) += 2 * weight * d_sigma.row(2 * s).transpose() * gradient.col(s);
      if (spins == 2) values.d_gradient.col(s) += weight * d_sigma.row(1).transpose() * gradient.col(1 - s);
    }
  }
  for (const EnhancementFactor& factor : parts_->factors)
    for (Index s = 0; s < spins; ++s) add_exchange(values, factor, rho, gradient, s);
  return values;
}

}  // namespace highz::functionals
