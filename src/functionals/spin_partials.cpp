#include "spin_partials.hpp"

#include <cmath>
#include <memory>
#include <optional>

#include "finite_libxc.hpp"

namespace highz::functionals {
namespace {

/// As for the energy on a profile.
constexpr double potential_threshold = 1e-40;

/// libxc 5 does not say whether a functional uses τ or scales with spin, so it is asked at these ordinary points.
LibxcHandle::Input sample_points() {
  LibxcHandle::Input input{{2, 2}, {3, 2}, {2, 2}, {2, 2}};
  input.rho << 0.3, 2.0, 0.1, 1.3;
  input.sigma << 0.25, 4, 0.1, 6, 0.04, 9;
  input.laplacian << 0.4, -3, 0.3, 1;
  input.tau << 0.3, 17, 0.2, 3;
  return input;
}

/// Whether E[ρ↑, ρ↓] = ½ E[2ρ↑] + ½ E[2ρ↓]. That form keeps the digits of a spin that is far fainter than the other.
bool scales_with_spin(const Libxc& functional) {
  const FiniteLibxc polarized(functional, true, potential_threshold);
  const FiniteLibxc unpolarized(functional, false, potential_threshold);
  // Libxc::operator() defines these so.
  if (polarized.handle().kind() == Kind::kinetic && polarized.handle().family() != LibxcHandle::Family::lda)
    return true;
  const LibxcHandle::Input both = sample_points();
  const Array whole = polarized.energy(both);
  Array rest = whole;
  for (const Index s : {0, 1})
    rest -= unpolarized.energy(
                {2 * both.rho.row(s), 4 * both.sigma.row(2 * s), 2 * both.laplacian.row(s), 2 * both.tau.row(s)}) /
            2;
  return (rest.abs() <= 1e-12 * whole.abs()).all();
}

SemilocalFields times(double factor, const SemilocalFields& fields) {
  return {factor * fields.rho, factor * fields.gradient, factor * fields.laplacian};
}

/// τ_σ = τ[scale ρ_σ]/scale.
struct TauModel {
  EnhancementFactor factor;
  double scale;
};

Partials libxc_by_spin(const FiniteLibxc& functional, const std::optional<TauModel>& model,
                       const std::vector<SemilocalFields>& spins, std::size_t spin) {
  const auto count = static_cast<Index>(spins.size()), own = static_cast<Index>(spin);
  const Index size = spins[0].rho.size();
  LibxcHandle::Input input{{count, size}, {2 * count - 1, size}, {count, size}, {count, size}};
  std::vector<Partials> tau;
  for (Index s = 0; s < count; ++s) {
    const auto& [rho, gradient, laplacian] = spins[s];
    input.rho.row(s) = rho;
    input.sigma.row(2 * s) = gradient.square();
    input.laplacian.row(s) = laplacian;
    // libxc clamps |∇ρ|² to 8ρτ even where τ is not an ingredient.
    input.tau.row(s) = (rho > 0).select(gradient.square() / rho, 0.0);
    if (!model) continue;
    const SemilocalFields scaled = times(model->scale, spins[s]);
    tau.push_back(partials(model->factor, scaled.rho, scaled.gradient, scaled.laplacian, Order::first));
    input.tau.row(s) = tau.back().energy / model->scale;
  }
  if (count == 2) input.sigma.row(1) = spins[0].gradient * spins[1].gradient;

  const LibxcHandle::Derivatives by = functional.derivatives(input);
  Partials e{
      {}, by.d_rho.row(own), 2 * by.d_sigma.row(2 * own).transpose() * spins[spin].gradient, by.d_laplacian.row(own)};
  if (count == 2) e.d_gradient += by.d_sigma.row(1).transpose() * spins[1 - spin].gradient;
  if (!model) return e;
  const Array by_tau = by.d_tau.row(own);
  e.d_rho += by_tau * tau[spin].d_rho;
  e.d_gradient += by_tau * tau[spin].d_gradient;
  e.d_laplacian += by_tau * tau[spin].d_laplacian;
  return e;
}

}  // namespace

bool depends_on_tau(const Term& term) {
  if (const auto* factor = std::get_if<EnhancementFactor>(&term.form))
    return factor->uses(Variable::alpha) || (factor->uses(Variable::x_u) && factor->x_u.a != 0 && factor->x_u.b != 0);
  const auto* libxc = std::get_if<Libxc>(&term.form);
  if (libxc == nullptr) return false;
  const FiniteLibxc functional(*libxc, true, potential_threshold);
  return functional.handle().family() == LibxcHandle::Family::meta_gga &&
         (functional.derivatives(sample_points()).d_tau != 0).any();
}

// The factors ½ and 2 of spin scaling cancel in the derivatives.
SpinPartials spin_partials(const Term& term, bool polarized, double electrons) {
  const double scale = polarized ? 2 : 1;
  if (const auto* factor = std::get_if<EnhancementFactor>(&term.form))
    return [factor = *factor, scale](const std::vector<SemilocalFields>& spins, std::size_t spin) {
      const auto [rho, gradient, laplacian] = times(scale, spins[spin]);
      return partials(factor, rho, gradient, laplacian, Order::first);
    };

  const auto* modelled = std::get_if<ModelledTau>(&term.form);
  Libxc named = modelled != nullptr ? modelled->meta_gga : std::get<Libxc>(term.form);
  if (LibxcHandle(named.name, false).takes_electron_number()) named.parameters.try_emplace("n", electrons);
  const bool coupled = polarized && !scales_with_spin(named);
  const auto functional = std::make_shared<const FiniteLibxc>(named, coupled, potential_threshold);
  std::optional<TauModel> model;
  if (modelled != nullptr)
    model = {enhancement_factor(modelled->model), (modelled->spin_scaling ? scale : 1) / (coupled ? 1 : scale)};
  return [=](const std::vector<SemilocalFields>& spins, std::size_t spin) {
    return coupled ? libxc_by_spin(*functional, model, spins, spin)
                   : libxc_by_spin(*functional, model, {times(scale, spins[spin])}, 0);
  };
}

}  // namespace highz::functionals
