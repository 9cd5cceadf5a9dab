#include "scf/terms/hybrid.hpp"

#include <fmt/format.h>

#include <utility>

#include "scf/exchange/short_range.hpp"
#include "scf/terms/semilocal.hpp"

namespace highz::scf {

Contribution ShortRangeFock::operator()(const Electrons& electrons) const {
  const radial::Mesh& mesh = electrons.mesh();
  const int max_order = 2 * max_l(electrons.channels);
  if (!multipoles_ || multipoles_->mesh().edges() != mesh.edges() || multipoles_->max_order() != max_order)
    multipoles_.emplace(mesh, interaction_, max_order, electrons.channels[0].division.team);
  Contribution result;
  double scaling_derivative = 0;
  for (const Channel& channel : electrons.channels) {
    const ShortRangeExchange exchange = short_range_exchange(*multipoles_, channel);
    const Matrix& action = result.action.emplace_back(fraction_ * exchange.action);
    result.energy.exchange += exchange_energy(mesh, channel, action);
    scaling_derivative += fraction_ * exchange.scaling_derivative;
  }
  result.scaling_derivative = scaling_derivative;
  return result;
}

std::shared_ptr<Term> ShortRangeFock::stand_in(double strength) const {
  const char* name = interaction_.form == radial::ShortRange::Form::erfc ? "lda_x_erf" : "lda_x_yukawa";
  return std::make_shared<Semilocal>(fmt::format("{}*{}:omega={}", strength * fraction_, name, interaction_.omega), 1);
}

Model with_exact_exchange(Model model, const functionals::ExactExchange& exchange) {
  if (exchange.fraction != 0) model.add(std::make_shared<EnsembleFock>(exchange.fraction));
  for (const auto& [fraction, interaction] : exchange.short_range)
    model.add(std::make_shared<ShortRangeFock>(fraction, interaction));
  return model;
}

}  // namespace highz::scf
