#include "highz/functionals/kohn_sham.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "exact_exchange.hpp"
#include "finite_libxc.hpp"
#include "highz/core/error.hpp"
#include "highz/density/ingredients.hpp"
#include "notation.hpp"
#include "partials.hpp"

namespace highz::functionals {
namespace {

using SpinFields = KohnShamFunctional::Input;
using SpinValues = KohnShamFunctional::Values;

/// What lies below this density adds less than 1e-20 Ha.
constexpr double kohn_sham_threshold = 1e-22;

Libxc with_potential(Libxc functional, const std::string& typed, std::optional<double> electrons) {
  const LibxcHandle handle(functional.name, false);
  if (handle.kind() == Kind::kinetic)
    throw InputError(fmt::format("'{}' is a kinetic functional, not exchange or correlation", typed));
  if (!handle.has_potential()) throw InputError(fmt::format("libxc has no derivatives of '{}'", typed));
  if (electrons && handle.takes_electron_number()) functional.parameters.try_emplace("n", *electrons);
  return functional;
}

void require_semilocal_exchange(const EnhancementFactor& factor) {
  if (factor.kind != Kind::exchange)
    throw InputError("a method is exchange and correlation; a kinetic functional can only be evaluated on a density");
  for (const Variable variable : {Variable::y_w, Variable::x_u})
    if (factor.uses(variable))
      throw InputError(
          fmt::format("exchange is solved self-consistently only if it depends on s, p, q and alpha alone; with {} it "
                      "can only be evaluated on a density",
                      variable_names[static_cast<int>(variable)]));
}

/// Adds e = e_x^HEG F of one spin. With s ∝ |ρ′|/ρ^{4/3}, q ∝ ∇²ρ/ρ^{5/3} and α = τ/τ^HEG − 5s²/3, F is a function of
/// s, q and t = τ/τ^HEG ∝ τ/ρ^{5/3}, and
///     ∂e/∂ρ = (e_x^HEG/ρ) [(4/3) (F − s F_s) − (5/3) (q F_q + t F_t)],    ∂e/∂ρ′ = (e_x^HEG/ρ′) s F_s.
/// The factors ½ and 2 of spin scaling cancel in these derivatives.
void add_exchange(SpinValues& values, const EnhancementFactor& factor, const SpinFields& input, Index spin) {
  std::vector<Index> points;
  for (Index i = 0; i < input.rho.rows(); ++i)
    if (input.rho(i, spin) > kohn_sham_threshold) points.push_back(i);
  const auto spins = static_cast<double>(input.rho.cols());
  const auto scaled = [&](const Eigen::ArrayXXd& field) -> Array {
    return field.size() > 0 ? Array(spins * field(points, spin)) : Array::Zero(std::ssize(points));
  };
  const Array rho = scaled(input.rho), gradient = scaled(input.gradient);
  const Array k_f = density::fermi_wavevector(rho);
  const Array to_q = 1 / (4 * k_f.square() * rho), to_t = 40.0 / 3 * to_q;
  const Array s = gradient.abs() / (2 * k_f * rho), q = to_q * scaled(input.laplacian), t = to_t * scaled(input.tau);
  // In the order of Variable.
  const std::array<Array, 4> variables{s, s.square(), q, (t - 5.0 / 3 * s.square()).max(0)};
  const auto index = [&](Index column) { return static_cast<std::size_t>(factor.variables[column]); };
  Eigen::ArrayXXd arguments(s.size(), factor.variables.size());
  for (Index i = 0; i < arguments.cols(); ++i) arguments.col(i) = variables.at(index(i));
  const auto [f, derivatives] = factor.at(arguments, true);
  std::array<Array, 4> by;
  by.fill(Array::Zero(s.size()));
  for (Index i = 0; i < arguments.cols(); ++i) by.at(index(i)) += derivatives[i];
  const auto& [f_s, f_p, f_q, f_t] = by;
  const Array s_df_ds = (s > 0).select(s * f_s + 2 * s.square() * (f_p - 5.0 / 3 * f_t), 0.0);

  const Array uniform = -3 / (4 * pi) * k_f * rho;
  values.exchange(points) += uniform * f / spins;
  values.d_rho(points, spin) += uniform / rho * (4.0 / 3 * (f - s_df_ds) - 5.0 / 3 * (q * f_q + t * f_t));
  values.d_gradient(points, spin) += (s > 0).select(uniform / gradient * s_df_ds, 0.0);
  if (factor.uses(Variable::q)) values.d_laplacian(points, spin) += uniform * to_q * f_q;
  if (factor.uses(Variable::alpha)) values.d_tau(points, spin) += uniform * to_t * f_t;
}

LibxcHandle::Input in_libxc_layout(const SpinFields& fields) {
  const Index spins = fields.rho.cols();
  LibxcHandle::Input input{.rho = fields.rho.max(0).transpose(),
                           .sigma = Eigen::ArrayXXd(2 * spins - 1, fields.rho.rows()),
                           .laplacian = fields.laplacian.transpose(),
                           .tau = fields.tau.transpose()};
  for (Index s = 0; s < spins; ++s) input.sigma.row(2 * s) = fields.gradient.col(s).square();
  if (spins == 2) input.sigma.row(1) = fields.gradient.col(0) * fields.gradient.col(1);
  return input;
}

}  // namespace

/// A functional of libxc in a sum.
struct LibxcPart {
  double weight;
  FiniteLibxc libxc;
  /// The model that takes the place of τ, and the factor of spin scaling that it is used with.
  std::optional<EnhancementFactor> tau_model = {};
  double spin_scale = 1;

  void add_to(SpinValues& values, const SpinFields& fields) const {
    const Index spins = fields.rho.cols();
    LibxcHandle::Input input = in_libxc_layout(fields);
    std::vector<Partials> taus;
    for (Index s = 0; tau_model && s < spins; ++s) {
      const Array rho = (fields.rho.col(s) > kohn_sham_threshold).select(fields.rho.col(s), 0.0);
      taus.push_back(partials(*tau_model, spin_scale * rho, spin_scale * fields.gradient.col(s),
                              spin_scale * fields.laplacian.col(s), Order::first));
      input.tau.row(s) = taus[s].energy / spin_scale;
    }
    const LibxcHandle::Derivatives e = libxc.derivatives(input);
    const LibxcHandle::Family family = libxc.handle().family();
    (libxc.handle().kind() == Kind::correlation ? values.correlation : values.exchange) += weight * e.energy;
    if (libxc.handle().has_separate_correlation()) {
      const Array correlation = weight * libxc.correlation(input);
      values.exchange -= correlation;
      values.correlation += correlation;
    }
    values.d_rho += weight * e.d_rho.transpose();
    for (Index s = 0; family != LibxcHandle::Family::lda && s < spins; ++s) {
      values.d_gradient.col(s) += 2 * weight * e.d_sigma.row(2 * s).transpose() * fields.gradient.col(s);
      if (spins == 2) values.d_gradient.col(s) += weight * e.d_sigma.row(1).transpose() * fields.gradient.col(1 - s);
    }
    if (family != LibxcHandle::Family::meta_gga) return;
    if (libxc.handle().uses_laplacian()) values.d_laplacian += weight * e.d_laplacian.transpose();
    if (!tau_model) values.d_tau += weight * e.d_tau.transpose();
    for (Index s = 0; tau_model && s < spins; ++s) {
      const Array by_tau = weight * e.d_tau.row(s).transpose();
      values.d_rho.col(s) += by_tau * taus[s].d_rho;
      values.d_gradient.col(s) += by_tau * taus[s].d_gradient;
      values.d_laplacian.col(s) += by_tau * taus[s].d_laplacian;
    }
  }
};

namespace {

/// The parts of a name such as "ll-tpss", which the registry knows.
std::vector<LibxcPart> with_modelled_tau(const Summand& summand, bool polarized) {
  std::string text = summand.name;
  if (summand.part && text == "ll-tpss") text += summand.part == Kind::exchange ? "-x" : "-c";
  for (const auto& [name, value] : summand.parameters) text += fmt::format(":{}={}", name, value);
  std::vector<LibxcPart> parts;
  for (const auto& term : parse(text).terms) {
    const auto& [meta_gga, model, spin_scaling] = std::get<ModelledTau>(term->form);
    parts.push_back({summand.weight, FiniteLibxc(meta_gga, polarized, kohn_sham_threshold), enhancement_factor(model),
                     polarized && spin_scaling ? 2.0 : 1.0});
  }
  return parts;
}

}  // namespace

struct KohnShamFunctional::Parts {
  std::vector<LibxcPart> terms;
  std::vector<EnhancementFactor> factors;
  LibxcHandle::Family family = LibxcHandle::Family::lda;
  bool uses_laplacian = false;
};

KohnShamFunctional::KohnShamFunctional(std::string_view names, bool polarized, std::optional<double> electrons)
    : KohnShamFunctional(names, {}, polarized, electrons) {}

KohnShamFunctional::KohnShamFunctional(std::string_view names, std::vector<EnhancementFactor> factors, bool polarized,
                                       std::optional<double> electrons)
    : KohnShamFunctional(semilocal_part(names, std::move(factors), polarized, electrons)) {
  if (!exact_exchange_of(names).empty())
    throw InputError(fmt::format("'{}' has exact exchange, which needs orbitals and not only a density", names));
}

KohnShamFunctional KohnShamFunctional::semilocal_part(std::string_view names, std::vector<EnhancementFactor> factors,
                                                      bool polarized, std::optional<double> electrons) {
  auto parts = std::make_shared<Parts>();
  const std::vector<Summand> summands = names.empty() && !factors.empty() ? std::vector<Summand>() : parse_sum(names);
  for (const Summand& summand : summands) {
    if (summand.formula) {
      factors.push_back(summand.weight * formula_of(summand));
    } else if (summand.name.starts_with("ll-")) {
      std::ranges::move(with_modelled_tau(summand, polarized), std::back_inserter(parts->terms));
    } else {
      for (const Libxc& functional : libxc_functionals(summand))
        parts->terms.push_back({summand.weight, FiniteLibxc(with_potential(functional, summand.name, electrons),
                                                            polarized, kohn_sham_threshold)});
    }
  }
  for (const LibxcPart& term : parts->terms) {
    parts->family = std::max(parts->family, term.libxc.handle().family());
    parts->uses_laplacian |= term.tau_model || term.libxc.handle().uses_laplacian();
  }
  for (const EnhancementFactor& factor : factors) {
    require_semilocal_exchange(factor);
    const bool meta = factor.uses(Variable::q) || factor.uses(Variable::alpha);
    parts->family = std::max(parts->family, meta ? LibxcHandle::Family::meta_gga : LibxcHandle::Family::gga);
    parts->uses_laplacian |= factor.uses(Variable::q);
  }
  parts->factors = std::move(factors);
  KohnShamFunctional functional;
  functional.parts_ = std::move(parts);
  return functional;
}

bool KohnShamFunctional::uses_gradient() const { return parts_->family != LibxcHandle::Family::lda; }

bool KohnShamFunctional::uses_libxc() const { return !parts_->terms.empty(); }

bool KohnShamFunctional::is_meta_gga() const { return parts_->family == LibxcHandle::Family::meta_gga; }

bool KohnShamFunctional::uses_laplacian() const { return parts_->uses_laplacian; }

KohnShamFunctional::Values KohnShamFunctional::operator()(const Input& input) const {
  const Array zero = Array::Zero(input.rho.rows());
  const Eigen::ArrayXXd zeros = Eigen::ArrayXXd::Zero(input.rho.rows(), input.rho.cols());
  Values values{zero, zero, zeros, zeros};
  if (is_meta_gga()) {
    if (input.laplacian.size() != zeros.size() || input.tau.size() != zeros.size())
      throw InputError("a meta-GGA needs tau and the Laplacian of the density, and only an LDA or a GGA will do here");
    values.d_laplacian = values.d_tau = zeros;
  }
  // An LDA may be given any gradient, or none.
  const Input local = uses_gradient() ? Input() : Input{input.rho, zeros};
  for (const LibxcPart& term : parts_->terms) term.add_to(values, uses_gradient() ? input : local);
  for (const EnhancementFactor& factor : parts_->factors)
    for (Index s = 0; s < zeros.cols(); ++s) add_exchange(values, factor, input, s);
  return values;
}

KohnShamFunctional::Values KohnShamFunctional::operator()(const Eigen::ArrayXXd& rho,
                                                          const Eigen::ArrayXXd& gradient) const {
  return (*this)(Input{rho, gradient});
}

}  // namespace highz::functionals
