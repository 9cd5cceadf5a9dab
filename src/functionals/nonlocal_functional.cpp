// The energy density e is a function of ρ, ρ′, ∇²ρ, τ and the screened integral I. The change of E through I is
// ∫ (δE/δf δf + δE/δα δα), whose factors are one more screened integral (the last term of Eq. 50). So E varies as the
// semilocal L = e + (δE/δf) f + (δE/δα) α does with those factors held fixed, and
//     δE/δρ = ∂L/∂ρ − ∇·∂L/∂∇ρ + ∇² ∂L/∂∇²ρ,     δE/δτ = ∂L/∂τ.
#include "highz/functionals/nonlocal_functional.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "arithmetic.hpp"
#include "highz/core/error.hpp"
#include "highz/density/ingredients.hpp"
#include "highz/functionals/enhancement.hpp"
#include "screened_integral.hpp"

namespace highz::functionals {
namespace {

/// What a Dual's derivatives are taken by.
enum Field { by_rho, by_gradient, by_laplacian, by_tau, by_integral };

/// The semilocal ingredients at one point, as functions of the fields.
struct Point {
  Dual rho, k_f, tau_heg, tau_w, s, q, alpha;
};

Point point_at(const density::Fields& fields, Index i) {
  Point p{.rho = Dual::variable(fields.rho[i], by_rho)};
  const Dual gradient = Dual::variable(fields.gradient(i, 0), by_gradient);
  p.k_f = cbrt(3 * pi * pi * p.rho);
  p.tau_heg = 0.3 * p.k_f * p.k_f * p.rho;
  p.tau_w = gradient * gradient / (8 * p.rho);
  p.s = abs(gradient) / (2 * p.k_f * p.rho);
  p.q = Dual::variable(fields.laplacian[i], by_laplacian) / (4 * p.k_f * p.k_f * p.rho);
  p.alpha = (Dual::variable(fields.tau[i], by_tau) - p.tau_w) / p.tau_heg;
  p.alpha.value = std::max(p.alpha.value, 0.0);
  return p;
}

/// L for one spin-scaled density. Its lists run over the points at which the density is above the floor.
class Lagrangian {
 public:
  Lagrangian(const radial::Panels& panels, const density::Fields& fields, double floor)
      : panels_(panels), fields_(fields), floor_(floor) {
    for (Index i = 0; i < fields.rho.size(); ++i) {
      if (fields.rho[i] <= floor) continue;
      indices_.push_back(i);
      points_.push_back(point_at(fields, i));
    }
    sum_.resize(points_.size());
  }

  /// Returns the factor's energy per volume.
  Array add(const EnhancementFactor& factor, bool derivatives) {
    std::map<Variable, ScreenedIntegral> screened;
    if (factor.uses(Variable::y_w))
      screened.emplace(Variable::y_w, ScreenedIntegral::kinetic(panels_, fields_, floor_, factor.y_w));
    if (factor.uses(Variable::x_u))
      screened.emplace(Variable::x_u, ScreenedIntegral::exchange(panels_, fields_, floor_, factor.x_u));
    std::vector<Duals> variables;
    Eigen::ArrayXXd arguments(points_.size(), factor.variables.size());
    for (Index k = 0; k < arguments.cols(); ++k) {
      const Variable variable = factor.variables[k];
      const Array integral = screened.contains(variable) ? screened.at(variable)(panels_.points()(indices_)) : Array();
      variables.push_back(each([&](const Point& p, Index i) { return ingredient(variable, factor, p, integral, i); }));
      for (Index i = 0; i < arguments.rows(); ++i) arguments(i, k) = variables[k][i].value;
    }

    const EnhancementFactor::Values values = factor.at(arguments, derivatives);
    const Duals uniform = each([&](const Point& p, Index) {
      return factor.kind == Kind::kinetic ? p.tau_heg : -3 / (4 * pi) * p.k_f * p.rho;
    });
    const Duals energy = each([&](const Point&, Index i) { return uniform[i] * values.factor[i]; });
    Array energy_density = on_all_points(energy, &Dual::value, "the enhancement factor");
    if (!derivatives) return energy_density;

    accumulate(energy);
    for (Index k = 0; k < arguments.cols(); ++k) {
      const Duals change = each([&](const Point&, Index i) {
        return Dual::chain(0, uniform[i].value * values.derivatives[k][i], variables[k][i]);
      });
      accumulate(change);
      const Variable variable = factor.variables[k];
      if (!screened.contains(variable)) continue;
      const ScreenedIntegral::Derivatives by = screened.at(variable).derivatives(partial(change, by_integral));
      accumulate(each([&](const Point& p, Index i) {
        return by.by_f[indices_[i]] * (variable == Variable::y_w ? p.tau_w : p.rho) +
               by.by_alpha[indices_[i]] * p.alpha;
      }));
    }
    return energy_density;
  }

  Array derivative_by_rho() const {
    const Array& r = panels_.points();
    // ∇·(v r̂) = v′ + 2v/r and ∇²h = (rh)″/r, in forms whose polynomials stay smooth where v and h go as 1/r.
    const Array flux = partial(sum_, by_gradient);
    const Array divergence = (panels_.derivative(r * flux) + flux) / r;
    const Array laplacian = panels_.derivative(panels_.derivative(r * partial(sum_, by_laplacian))) / r;
    return (fields_.rho > floor_).select(partial(sum_, by_rho) - divergence + laplacian, 0.0);
  }

  Array derivative_by_tau() const { return partial(sum_, by_tau); }

 private:
  using Duals = std::vector<Dual>;

  static Dual ingredient(Variable variable, const EnhancementFactor& factor, const Point& p, const Array& integral,
                         Index i) {
    switch (variable) {
      case Variable::s:
        return p.s;
      case Variable::p:
        return p.s * p.s;
      case Variable::q:
        return p.q;
      case Variable::alpha:
        return p.alpha;
      case Variable::y_w:
        return factor.y_w.a * Dual::variable(integral[i], by_integral) / cbrt(p.rho * p.rho);
      case Variable::x_u:
        return pi * Dual::variable(integral[i], by_integral) / (3 * p.k_f);
    }
    return {};
  }

  Duals each(const std::function<Dual(const Point&, Index)>& function) const {
    Duals values(points_.size());
    for (Index i = 0; i < std::ssize(values); ++i) values[i] = function(points_[i], i);
    return values;
  }

  void accumulate(const Duals& more) {
    for (std::size_t i = 0; i < more.size(); ++i) sum_[i] += more[i];
  }

  /// Zero below the floor. Throws ConvergenceError if a value is not finite.
  Array on_all_points(const Duals& duals, const std::function<double(const Dual&)>& pick, const char* what) const {
    Array values = Array::Zero(fields_.rho.size());
    for (std::size_t i = 0; i < duals.size(); ++i) {
      values[indices_[i]] = pick(duals[i]);
      if (!std::isfinite(values[indices_[i]]))
        throw ConvergenceError(fmt::format("{} is not finite at r = {:.3g}, where s = {:.4g} and q = {:.4g}", what,
                                           panels_.points()[indices_[i]], points_[i].s.value, points_[i].q.value));
    }
    return values;
  }

  Array partial(const Duals& duals, Field field) const {
    return on_all_points(
        duals, [&](const Dual& l) { return l.derivatives[field]; }, "a derivative of the enhancement factor");
  }

  const radial::Panels& panels_;
  const density::Fields& fields_;
  double floor_;
  std::vector<Index> indices_;
  std::vector<Point> points_;
  Duals sum_;
};

Variation evaluate(const std::vector<EnhancementFactor>& factors, const density::Profile& profile, bool derivatives) {
  if (profile.geometry != density::Geometry::spherical)
    throw InputError("functional derivatives and the non-local ingredients y_w and x_u need a spherical density");
  for (const EnhancementFactor& factor : factors)
    for (const Screening& screening : {factor.y_w, factor.x_u}) check_screening(screening);
  const std::vector<density::Fields> channels = spin_scaled(profile);
  Variation result{.energy_density = Array::Zero(profile.size())};
  for (const density::Fields& fields : channels) {
    Lagrangian lagrangian(profile.panels.value(), fields, density::density_floor(profile));
    for (const EnhancementFactor& factor : factors)
      result.energy_density += lagrangian.add(factor, derivatives) / static_cast<double>(channels.size());
    if (!derivatives) continue;
    // The factors ½ and 2 of spin scaling cancel in the derivatives.
    result.by_rho.push_back(lagrangian.derivative_by_rho());
    result.by_tau.push_back(lagrangian.derivative_by_tau());
  }
  result.energy = profile.integral(result.energy_density);
  return result;
}

EnhancementFactor as_factor(const NonlocalKinetic& functional) {
  return {.kind = Kind::kinetic,
          .variables = {Variable::s, Variable::q, Variable::y_w},
          .function = point_by_point([&](const Dual* x) { return functional.factor(x[0], x[1], x[2]); }),
          .y_w = functional.screening};
}

EnhancementFactor as_factor(const NonlocalExchange& functional) {
  return {.kind = Kind::exchange,
          .variables = {Variable::s, Variable::q, Variable::alpha, Variable::x_u},
          .function = point_by_point([&](const Dual* x) { return functional.factor(x[0], x[1], x[2], x[3]); }),
          .x_u = functional.screening};
}

}  // namespace

Variation variation(const std::vector<EnhancementFactor>& factors, const density::Profile& profile) {
  return evaluate(factors, profile, true);
}

Variation variation(const EnhancementFactor& factor, const density::Profile& profile) {
  return evaluate({factor}, profile, true);
}

Variation variation(const NonlocalKinetic& functional, const density::Profile& profile) {
  return variation(as_factor(functional), profile);
}

Variation variation(const NonlocalExchange& functional, const density::Profile& profile) {
  return variation(as_factor(functional), profile);
}

double energy(const NonlocalKinetic& functional, const density::Profile& profile) {
  return evaluate({as_factor(functional)}, profile, false).energy;
}

double energy(const NonlocalExchange& functional, const density::Profile& profile) {
  return evaluate({as_factor(functional)}, profile, false).energy;
}

}  // namespace highz::functionals
