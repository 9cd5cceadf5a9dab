// The curves that need no system: Figs. 1, 2 and 13.
#include "highz/functionals/registry.hpp"
#include "highz/papers/pc07.hpp"

namespace highz::papers::pc07 {
namespace {

/// A column per q of the enhancement factor of an energy density over that of the uniform gas.
Matrix enhancement_factors(const std::string& name, Array (*uniform)(const Array&), const Array& s, const Array& q) {
  const functionals::Functional functional = functionals::parse(name).functional;
  const Array rho = Array::Ones(s.size());
  const Array k_f = density::fermi_wavevector(rho);
  Matrix factors(s.size(), q.size());
  for (Index j = 0; j < q.size(); ++j) {
    const density::Fields fields{rho, 2 * k_f * s, 4 * q[j] * k_f.square(), density::tau_heg(rho)};
    factors.col(j) = functional({.weight = rho, .spins = {fields}}) / uniform(rho);
  }
  return factors;
}

}  // namespace

Record curves() {
  // The ranges and the values of q are those of the figures.
  const Array z = Array::LinSpaced(301, 0, 0.6);
  // Without s = 0, where τ^W/τ can be 0/0.
  const Array s = Array::LinSpaced(1000, 0.003, 3);
  Array q(7);
  q << -10, -1.0 / 3, 0, 1.0 / 3, 1, 2, 3;
  Record curves{.display = record::Display::hidden};
  curves.axis("z", z, "1", "F_M - F_W")
      .axis("s", s, "1", "reduced gradient")
      .axis("q", q, "1", "reduced Laplacian")
      .add("f_ab", Array(z.unaryExpr([](double x) { return functionals::Pc07{}.interpolation(x); })), {"z"}, "1",
           "interpolating function of PC07")
      .add("F_s", enhancement_factors("pc07", density::tau_heg, s, q), {"s", "q"}, "1",
           "kinetic enhancement factor of PC07")
      .add("F_x", enhancement_factors("ll-tpss-x", density::exchange_heg, s, q), {"s", "q"}, "1",
           "exchange enhancement factor of LL-TPSS");
  return curves;
}

}  // namespace highz::papers::pc07
