#include "highz/functionals/enhancement_factor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "highz/core/error.hpp"
#include "highz/density/ingredients.hpp"
#include "highz/functionals/enhancement.hpp"
#include "screened_integral.hpp"

namespace highz::functionals {
namespace {

/// One spin-scaled density of a profile, on the points where it is not zero.
struct OccupiedPoints {
  const density::Profile& profile;
  const density::Fields& fields;
  std::vector<Index> points;
  Array rho, k_f;

  OccupiedPoints(const density::Profile& whole, const density::Fields& channel) : profile(whole), fields(channel) {
    for (Index i = 0; i < fields.rho.size(); ++i)
      if (fields.rho[i] > 0) points.push_back(i);
    rho = fields.rho(points);
    k_f = density::fermi_wavevector(rho);
  }

  Array uniform_gas(Kind kind) const {
    return kind == Kind::kinetic ? Array(0.3 * k_f.square() * rho) : Array(-3 / (4 * pi) * k_f * rho);
  }

  Array p() const { return fields.sigma()(points) / rho / (4 * k_f.square() * rho); }

  Array screened(decltype(&ScreenedIntegral::kinetic) integral, const Screening& screening) const {
    check_screened(profile, screening);
    const radial::Panels& panels = profile.panels.value();
    return integral(panels, fields, density::density_floor(profile), screening)(panels.points()(points));
  }

  Array value_of(Variable variable, const EnhancementFactor& factor) const {
    switch (variable) {
      case Variable::s:
        return p().sqrt();
      case Variable::p:
        return p();
      case Variable::q:
        return fields.laplacian(points) / (4 * k_f.square() * rho);
      case Variable::alpha:
        return (fields.tau(points) / uniform_gas(Kind::kinetic) - 5.0 / 3 * p()).max(0);
      case Variable::y_w:
        return factor.y_w.a * screened(ScreenedIntegral::kinetic, factor.y_w) / rho.pow(2.0 / 3);
      case Variable::x_u:
        return pi / 3 * screened(ScreenedIntegral::exchange, factor.x_u) / k_f;
    }
    return {};
  }
};

}  // namespace

std::optional<Variable> variable_named(std::string_view name) {
  const auto* const found = std::ranges::find(variable_names, name);
  if (found == variable_names.end()) return std::nullopt;
  return static_cast<Variable>(found - variable_names.begin());
}

bool EnhancementFactor::uses(Variable variable) const { return std::ranges::count(variables, variable) > 0; }

EnhancementFactor::Values EnhancementFactor::at(const Eigen::ArrayXXd& arguments, bool derivatives) const {
  if (kind != Kind::kinetic && kind != Kind::exchange)
    throw InputError("an enhancement factor is that of the kinetic energy or of exchange");
  if (arguments.rows() == 0) return {Array(), std::vector<Array>(variables.size())};
  Values values = function(arguments, derivatives);
  const auto require_size = [&](const Array& array, const char* what) {
    if (array.size() != arguments.rows())
      throw InputError(fmt::format("{} has {} values for {} points", what, array.size(), arguments.rows()));
  };
  require_size(values.factor, "the enhancement factor");
  if (!derivatives) return values;
  if (values.derivatives.size() != variables.size())
    throw InputError(fmt::format("the enhancement factor gives {} derivatives for {} variables",
                                 values.derivatives.size(), variables.size()));
  for (const Array& derivative : values.derivatives) require_size(derivative, "a derivative of the enhancement factor");
  return values;
}

Array EnhancementFactor::operator()(const density::Profile& profile) const {
  Array sum = Array::Zero(profile.size());
  for (const density::Fields& fields : spin_scaled(profile)) {
    const OccupiedPoints occupied(profile, fields);
    if (occupied.points.empty()) continue;
    Eigen::ArrayXXd arguments(occupied.rho.size(), variables.size());
    for (Index i = 0; i < arguments.cols(); ++i) arguments.col(i) = occupied.value_of(variables[i], *this);
    const Array factor = at(arguments, false).factor;
    // An infinity would be taken for a divergent integral.
    sum(occupied.points) +=
        factor.isFinite().select(occupied.uniform_gas(kind) * factor, std::numeric_limits<double>::quiet_NaN());
  }
  return sum / static_cast<double>(profile.spins.size());
}

EnhancementFactor operator*(double weight, EnhancementFactor factor) {
  factor.function = [weight, function = std::move(factor.function)](const Eigen::ArrayXXd& arguments,
                                                                    bool derivatives) {
    EnhancementFactor::Values values = function(arguments, derivatives);
    values.factor *= weight;
    for (Array& derivative : values.derivatives) derivative *= weight;
    return values;
  };
  return factor;
}

}  // namespace highz::functionals
