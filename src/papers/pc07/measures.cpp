// What the PC07 study measures on one system, and the curves that need none.
#include <algorithm>
#include <cmath>

#include "highz/functionals/enhancement.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/functionals/weizsaecker.hpp"
#include "highz/papers/pc07.hpp"

namespace highz::papers::pc07 {
namespace {

using functionals::Pc07;
using record::Display;
using record::safe_name;
using record::Value;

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

void add_kinetic_scores(Record& record, const Model& system, const std::vector<std::string>& names) {
  const density::Profile& profile = system.profile;
  const bool surface = profile.geometry == density::Geometry::planar;
  const Array tau = profile.total().tau;
  for (const std::string& name : names) {
    const functionals::Functional functional = functionals::parse(name).functional;
    const double energy = system.integrate(functional, profile);
    const bool finite = !functionals::divergent(energy);
    record.group("functionals")
        .set(safe_name(name), finite ? Value(energy) : Value("divergent"), surface ? "hartree bohr^-2" : "hartree",
             "energy of the functional " + name);
    if (surface || !finite) continue;
    const double distance = profile.integral((functionals::energy_density(functional, profile) - tau).abs());
    record.group("tau_error")
        .set(safe_name(name), distance / profile.integral(tau), "1", "integral of |tau_F - tau| over that of tau");
  }
}

void add_switch_spectrum(Record& record, const density::Profile& profile,
                         const std::function<Array(const density::Profile&)>& weights) {
  constexpr int bins = 2000;
  const density::Profile fine = density::refined(profile, 8);
  const Array weight = weights(fine) / static_cast<double>(fine.spins.size());
  Array spectrum = Array::Zero(bins + 1);
  for (const density::Fields& fields : functionals::spin_scaled(fine)) {
    const density::Ingredients local = density::ingredients(fields, density::density_floor(profile));
    const Array energy = weight * density::tau_heg(fields.rho);
    for (Index i = 0; i < energy.size(); ++i) {
      const double p = local.s[i] * local.s[i];
      const double place = bins * (Pc07::damped_expansion(p, local.q[i]) - functionals::Weizsaecker::factor(p, 0));
      if (place <= 0 || place >= bins) continue;
      const auto bin = static_cast<Index>(place);
      spectrum[bin] += (bin + 1 - place) * energy[i];
      spectrum[bin + 1] += (place - bin) * energy[i];
    }
  }
  const bool surface = profile.geometry == density::Geometry::planar;
  record.group("switch")
      .axis("z", Array(Array::LinSpaced(bins + 1, 0, 1)), "1", "F_M - F_W")
      .add("weight", spectrum, {"z"}, surface ? "hartree bohr^-2" : "hartree", "Thomas-Fermi energy near this z");
}

void add_xc_energies(Record& record, const density::Profile& profile) {
  const auto energy = [&](const std::string& name) {
    return functionals::energy(functionals::parse(name).functional, profile);
  };
  const auto add = [&](const std::string& label, const std::string& name, const std::string& parameters) {
    const double exchange = energy(name + "-x" + parameters);
    const double correlation = energy(name + "-c" + parameters);
    record.group("xc/" + label)
        .set("exchange", exchange, "hartree", "exchange energy")
        .set("correlation", correlation, "hartree", "correlation energy")
        .set("total", exchange + correlation, "hartree", "exchange-correlation energy");
  };
  for (const char* name : {"tpss", "ll-tpss", "pbe", "lda"}) add(name, name, "");
  add("ll-tpss-unscaled", "ll-tpss", ":spin_scaling=0");
}

Record curves() {
  const Array z = Array::LinSpaced(301, 0, 0.6);
  // Without s = 0, where τ^W/τ can be 0/0.
  const Array s = Array::LinSpaced(1000, 0.003, 3);
  Array q(7);
  q << -10, -1.0 / 3, 0, 1.0 / 3, 1, 2, 3;
  Record record{.display = Display::hidden};
  record.axis("z", z, "1", "F_M - F_W")
      .axis("s", s, "1", "reduced gradient")
      .axis("q", q, "1", "reduced Laplacian")
      .add("f_ab", Array(z.unaryExpr([](double x) { return Pc07{}.interpolation(x); })), {"z"}, "1",
           "interpolating function of PC07")
      .add("F_s", enhancement_factors("pc07", density::tau_heg, s, q), {"s", "q"}, "1",
           "kinetic enhancement factor of PC07")
      .add("F_x", enhancement_factors("ll-tpss-x", density::exchange_heg, s, q), {"s", "q"}, "1",
           "exchange enhancement factor of LL-TPSS");
  return record;
}

}  // namespace highz::papers::pc07
