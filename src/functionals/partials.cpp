#include "partials.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <memory>

#include "finite_libxc.hpp"
#include "highz/core/error.hpp"
#include "highz/core/text.hpp"
#include "highz/density/ingredients.hpp"

namespace highz::functionals {
namespace {

/// The relative step of a central difference, at which round-off and truncation are both near 1e-10.
constexpr double difference_step = 1.0 / (1 << 17);
/// Below this s, steps in the gradient stop shrinking.
constexpr double smallest_stepped_s = 1e-3;
/// Low enough that the caller decides where the density ends, and not libxc.
constexpr double partials_threshold = 1e-60;

/// The first derivatives come first.
constexpr std::array partials_members{&Partials::energy,
                                      &Partials::d_rho,
                                      &Partials::d_gradient,
                                      &Partials::d_laplacian,
                                      &Partials::d_rho_rho,
                                      &Partials::d_rho_gradient,
                                      &Partials::d_rho_laplacian,
                                      &Partials::d_gradient_gradient,
                                      &Partials::d_gradient_laplacian,
                                      &Partials::d_laplacian_laplacian};

int member_count(Order order) { return order == Order::first ? 4 : 10; }

Partials zero_partials(Index size, Order order) {
  Partials zero;
  for (int i = 0; i < member_count(order); ++i) zero.*partials_members[i] = Array::Zero(size);
  return zero;
}

/// `function` on the points with density, and 0 on the others.
template <class Function>
Partials where_occupied(const Function& function, const Array& rho, const Array& gradient, const Array& laplacian,
                        Order order) {
  if ((rho > 0).all()) return function(rho, gradient, laplacian);
  std::vector<Index> points;
  for (Index i = 0; i < rho.size(); ++i)
    if (rho[i] > 0) points.push_back(i);
  const Partials occupied = function(rho(points), gradient(points), laplacian(points));
  Partials all = zero_partials(rho.size(), order);
  for (int i = 0; i < member_count(order); ++i) (all.*partials_members[i])(points) = occupied.*partials_members[i];
  return all;
}

bool of_gradient(const EnhancementFactor& factor) { return factor.uses(Variable::s) || factor.uses(Variable::p); }

void require_density_alone(const EnhancementFactor& factor) {
  if (factor.uses(Variable::alpha) || factor.uses(Variable::x_u))
    throw InputError("a functional of alpha or x_u depends on the orbitals through tau, and not on the density alone");
  if (factor.uses(Variable::y_w)) throw InputError("a functional of y_w is not semilocal");
}

/// F and its derivatives by q and by t = ρ′/2k_Fρ, which is s with the sign of the gradient.
struct Reduced {
  Array f, by_t, by_q;
};

Reduced reduced(const EnhancementFactor& factor, const Array& t, const Array& q) {
  Eigen::ArrayXXd arguments(t.size(), factor.variables.size());
  for (Index k = 0; k < arguments.cols(); ++k) {
    const Variable variable = factor.variables[k];
    arguments.col(k) = variable == Variable::q ? q : variable == Variable::p ? Array(t.square()) : Array(t.abs());
  }
  const EnhancementFactor::Values values = factor.at(arguments, true);
  Reduced result{values.factor, Array::Zero(t.size()), Array::Zero(t.size())};
  for (Index k = 0; k < arguments.cols(); ++k) {
    const Variable variable = factor.variables[k];
    if (variable == Variable::q)
      result.by_q += values.derivatives[k];
    else
      result.by_t += (t == 0).select(0.0, values.derivatives[k] * (variable == Variable::p ? Array(2 * t) : t.sign()));
  }
  return result;
}

/// With e = ρuF(t, q), ρu ∝ ρⁿ, t ∝ ρ′/ρ^{4/3} and q ∝ ∇²ρ/ρ^{5/3},
///     ∂e/∂ρ = uD,    D = nF − (4/3) t F_t − (5/3) q F_q.
Partials factor_partials(const EnhancementFactor& factor, const Array& rho, const Array& gradient,
                         const Array& laplacian, Order order) {
  const bool kinetic = factor.kind == Kind::kinetic;
  const double n = kinetic ? 5.0 / 3 : 4.0 / 3;
  const Array k_f = density::fermi_wavevector(rho);
  const Array u = kinetic ? Array(0.3 * k_f.square()) : Array(-3 / (4 * pi) * k_f);
  const Array to_t = 0.5 / k_f, to_q = to_t.square();
  const Array t = gradient / rho * to_t, q = laplacian / rho * to_q;
  const auto [f, f_t, f_q] = reduced(factor, t, q);
  const Array d = n * f - 4.0 / 3 * t * f_t - 5.0 / 3 * q * f_q;
  Partials e{rho * u * f, u * d, u * to_t * f_t, u * to_q * f_q};
  if (order == Order::first) return e;

  Array f_tt = Array::Zero(rho.size()), f_tq = f_tt, f_qq = f_tt;
  if (of_gradient(factor)) {
    const Array step = difference_step * t.abs().max(smallest_stepped_s);
    const Reduced above = reduced(factor, t + step, q), below = reduced(factor, t - step, q);
    f_tt = (above.by_t - below.by_t) / (2 * step);
    f_tq = (above.by_q - below.by_q) / (2 * step);
  }
  if (factor.uses(Variable::q)) {
    const Array step = difference_step * q.abs().max(1);
    f_qq = (reduced(factor, t, q + step).by_q - reduced(factor, t, q - step).by_q) / (2 * step);
  }
  const Array d_t = (n - 4.0 / 3) * f_t - 4.0 / 3 * t * f_tt - 5.0 / 3 * q * f_tq;
  const Array d_q = (n - 5.0 / 3) * f_q - 4.0 / 3 * t * f_tq - 5.0 / 3 * q * f_qq;
  e.d_rho_rho = u * ((n - 1) * d - 4.0 / 3 * t * d_t - 5.0 / 3 * q * d_q) / rho;
  e.d_rho_gradient = u * to_t * d_t / rho;
  e.d_rho_laplacian = u * to_q * d_q / rho;
  e.d_gradient_gradient = u * to_q * f_tt / rho;
  e.d_gradient_laplacian = u * to_t * to_q * f_tq / rho;
  e.d_laplacian_laplacian = u * to_q * to_q * f_qq / rho;
  return e;
}

Partials first_partials(const FiniteLibxc& functional, const Array& rho, const Array& gradient,
                        const Array& laplacian) {
  const LibxcHandle::Family family = functional.handle().family();
  // libxc clamps |∇ρ|² to 8ρτ even where τ is not an ingredient.
  const LibxcHandle::Derivatives values = functional.derivatives(
      {rho.transpose(), gradient.square().transpose(), laplacian.transpose(), (gradient.square() / rho).transpose()});
  Partials e{values.energy, values.d_rho.row(0), Array::Zero(rho.size()), Array::Zero(rho.size())};
  if (family != LibxcHandle::Family::lda) e.d_gradient = 2 * gradient * values.d_sigma.row(0).transpose();
  if (family == LibxcHandle::Family::meta_gga) e.d_laplacian = values.d_laplacian.row(0);
  return e;
}

Partials libxc_partials(const FiniteLibxc& functional, const Array& rho, const Array& gradient, const Array& laplacian,
                        Order order) {
  Partials e = first_partials(functional, rho, gradient, laplacian);
  if (order == Order::first) return e;
  const LibxcHandle::Family family = functional.handle().family();
  const auto first = [&](const auto&... fields) { return first_partials(functional, fields...); };
  add_second_partials(e, {first, family != LibxcHandle::Family::lda, family == LibxcHandle::Family::meta_gga}, rho,
                      gradient, laplacian);
  return e;
}

}  // namespace

void add_second_partials(Partials& e, const FirstPartials& first, const Array& rho, const Array& gradient,
                         const Array& laplacian) {
  const Array zero = Array::Zero(rho.size());
  // The derivatives of the first derivatives, along one of the three fields.
  const auto along = [&](const Array& by_rho, const Array& by_gradient, const Array& by_laplacian) -> Partials {
    const Partials above = first.at(rho + by_rho, gradient + by_gradient, laplacian + by_laplacian);
    const Partials below = first.at(rho - by_rho, gradient - by_gradient, laplacian - by_laplacian);
    const Array span = 2 * (by_rho + by_gradient + by_laplacian);
    return {zero, (above.d_rho - below.d_rho) / span, (above.d_gradient - below.d_gradient) / span,
            (above.d_laplacian - below.d_laplacian) / span};
  };
  const Array twice_k_f = 2 * density::fermi_wavevector(rho);
  const Array gradient_step = difference_step * gradient.abs().max(smallest_stepped_s * twice_k_f * rho);
  const Array laplacian_step = difference_step * laplacian.abs().max(twice_k_f.square() * rho);
  const Partials none = zero_partials(rho.size(), Order::first);
  const Partials by_rho = along(difference_step * rho, zero, zero);
  const Partials by_gradient = first.uses_gradient ? along(zero, gradient_step, zero) : none;
  const Partials by_laplacian = first.uses_laplacian ? along(zero, zero, laplacian_step) : none;
  e.d_rho_rho = by_rho.d_rho;
  e.d_rho_gradient = by_rho.d_gradient;
  e.d_rho_laplacian = by_rho.d_laplacian;
  e.d_gradient_gradient = by_gradient.d_gradient;
  e.d_gradient_laplacian = by_gradient.d_laplacian;
  e.d_laplacian_laplacian = by_laplacian.d_laplacian;
}

Partials partials(const EnhancementFactor& factor, const Array& rho, const Array& gradient, const Array& laplacian,
                  Order order) {
  require_density_alone(factor);
  const auto function = [&](const Array& n, const Array& g, const Array& l) {
    return factor_partials(factor, n, g, l, order);
  };
  return where_occupied(function, rho, gradient, laplacian, order);
}

SemilocalKinetic::SemilocalKinetic(const NamedFunctional& functional, double electrons) {
  if (functional.kind != Kind::kinetic || functional.terms.empty())
    throw InputError(fmt::format("{} is not a kinetic functional with derivatives", text::quote(functional.name)));
  for (const std::shared_ptr<const Term>& term : functional.terms) {
    if (const auto* factor = std::get_if<EnhancementFactor>(&term->form)) {
      require_density_alone(*factor);
      uses_gradient_ |= of_gradient(*factor);
      uses_laplacian_ |= factor->uses(Variable::q);
      parts_.push_back({term->weight, std::bind_front(factor_partials, *factor)});
    } else if (const auto* series = std::get_if<LiuParr>(&term->form)) {
      liu_parr_.resize(std::max(liu_parr_.size(), series->coefficients.size()));
      for (Index j = 0; j < series->terms(); ++j) liu_parr_[j] += term->weight * series->coefficients[j];
    } else {
      Libxc named = std::get<Libxc>(term->form);
      const LibxcHandle handle(named.name, false);
      if (handle.takes_electron_number()) named.parameters.try_emplace("n", electrons);
      uses_gradient_ |= handle.family() != LibxcHandle::Family::lda;
      uses_laplacian_ |= handle.family() == LibxcHandle::Family::meta_gga;
      const auto libxc = std::make_shared<const FiniteLibxc>(named, false, partials_threshold);
      parts_.push_back({term->weight, [libxc](const Array& n, const Array& g, const Array& l, Order order) {
                          return libxc_partials(*libxc, n, g, l, order);
                        }});
    }
  }
}

Partials SemilocalKinetic::operator()(const Array& rho, const Array& gradient, const Array& laplacian,
                                      Order order) const {
  const auto sum_of_parts = [&](const Array& n, const Array& g, const Array& l) {
    Partials sum = zero_partials(n.size(), order);
    for (const Part& part : parts_) {
      const Partials e = part.partials(n, g, l, order);
      for (int i = 0; i < member_count(order); ++i) sum.*partials_members[i] += part.weight * (e.*partials_members[i]);
    }
    return sum;
  };
  return where_occupied(sum_of_parts, rho, gradient, laplacian, order);
}

}  // namespace highz::functionals
