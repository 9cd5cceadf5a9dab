// Functional derivatives against closed forms and against finite differences of the energy.
#include "analytic_densities.hpp"
#include "functionals/catalogue.hpp"
#include "functionals/exact_exchange.hpp"
#include "functionals/notation.hpp"
#include "functionals/potential.hpp"
#include "highz/core/error.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::functionals;
using namespace highz::testing;
using density::Fields;
using density::Profile;

namespace {

Array potential_of(const std::string& name, const Profile& profile, const Array& r, std::size_t spin = 0) {
  const Potential::Values values = Potential(parse(name), profile)(r);
  CHECK(values.remark.empty());
  return values.spins.at(spin);
}

double largest_relative_error(const Array& found, const Array& exact) { return (found / exact - 1).abs().maxCoeff(); }

/// A change of the density, δρ = (1 − x²)⁸ for |x| < 1, with x = (r − centre)/width.
struct Ripple {
  double centre, width;

  Fields at(const Array& r) const {
    const Array x = (r - centre) / width, u = (1 - x.square()).max(0);
    const Array slope = -16 * x * u.pow(7) / width;
    return {u.pow(8), slope, (224 * x.square() - 16 * u) * u.pow(6) / (width * width) + 2 * slope / r, 0 * r};
  }

  radial::Panels panels(int count) const {
    return radial::Panels({centre - width, centre + width}, 12).subdivided(count);
  }
};

/// The spins differ in shape, and neither is a single exponential.
Profile two_shells_on(const radial::Panels& panels, bool polarized) {
  const Array& r = panels.points();
  if (!polarized) return density::spherical_profile(panels, {two_shells(r)});
  Fields down = electron_1s(r, 3.8) + 2 * electron_1s(r, 1.2);
  down.tau *= 2;
  down.exchange = Array();
  return density::spherical_profile(panels, {0.6 * two_shells(r), down});
}

/// dE/dε for ρ + ε δρ in the last spin, by a central difference of fourth order.
double slope_of_energy(const Functional& functional, const Profile& profile, const Ripple& ripple) {
  const Fields change = ripple.at(profile.points());
  const double step = 2e-6 * (change.rho > 0).select(profile.spins.back().rho, 1e9).minCoeff();
  const auto at = [&](double epsilon) {
    Profile changed = profile;
    changed.spins.back() = changed.spins.back() + epsilon * change;
    return functional(changed);
  };
  return profile.integral(8 * (at(step) - at(-step)) - (at(2 * step) - at(-2 * step))) / (12 * step);
}

}  // namespace

TEST_CASE("The potentials of an exponential density are the closed forms, from the nucleus to the far tail") {
  const double z = GENERATE(1.0, 1e6);
  const double a = 2 * z;
  std::vector<double> edges = atomic_panels(30, 60).edges();
  for (double& edge : edges) edge /= z;
  const radial::Panels panels(edges, 16);
  const Profile profile = density::spherical_profile(panels, {2 * electron_1s(panels.points(), z)});
  Array r(8);
  r << 1e-5, 1e-3, 0.1, 0.7, 3, 8, 15, 29;
  r /= z;
  const Array rho = 2 * electron_1s(r, z).rho, k_f = density::fermi_wavevector(rho);
  const Array tf = k_f.square() / 2, vw = z / r - z * z / 2;
  // From Hodges' τ₄ = ρ [(∇²ρ/ρ)² − (9/8) (∇²ρ/ρ) (ρ′/ρ)² + (ρ′/ρ)⁴/3] / 540k_F², for ρ ∝ e^{−ar}.
  const Array fourth = a * a * (-a * a / 9 + 11 * a / (9 * r) - 13 / (6 * r.square())) / (540 * k_f.square());
  const std::vector<std::pair<std::string, Array>> exact{{"tf", tf},
                                                         {"lda_x", -k_f / pi},
                                                         {"vw", vw},
                                                         {"gga_k_vw", vw},
                                                         {"kinetic(5*s^2/3) - 2*tf", vw - 2 * tf},
                                                         {"ge2", tf + vw / 9},
                                                         {"mgga_k_gea2", tf + vw / 9},
                                                         {"ge4", tf + vw / 9 + fourth},
                                                         {"mgga_k_gea4", tf + vw / 9 + fourth}};
  for (const auto& [name, expected] : exact) {
    CAPTURE(z, name);
    CHECK(largest_relative_error(potential_of(name, profile, r), expected) < 1e-6);
  }
}

TEST_CASE("Every functional of the density alone has the potential that finite differences of its energy give") {
  const bool polarized = GENERATE(false, true);
  // PC07 switches on and off again within this range.
  const Ripple ripple{0.8, 0.55};
  const Profile whole = two_shells_on(atomic_panels(30, 60, 16), polarized);
  const Profile coarse = two_shells_on(ripple.panels(12), polarized),
                fine = two_shells_on(ripple.panels(200), polarized);
  std::vector<std::string> names{"pbe",
                                 "blyp",
                                 "lda",
                                 "ll-tpss",
                                 "ll-tpss:spin_scaling=0",
                                 "pc07:a=0.3:b=5",
                                 "exchange(1 + s/9 + tanh(p*q)/5) + 0.3*lda_x"};
  // The range is not the whole density, so the number of electrons is given, and lp97 has a test of its own.
  for (const CatalogueEntry& entry : catalogue())
    if ((entry.kind == Kind::kinetic || entry.kind == Kind::exchange) && entry.name != "lp97" &&
        !is_hybrid({entry.name}))
      names.push_back(entry.name + (std::ranges::count(entry.parameters, "n") > 0 ? ":n=8" : ""));
  int checked = 0;
  for (const std::string& name : names) {
    const NamedFunctional functional = parse(name);
    if (!why_no_potential(functional).empty()) continue;
    const Potential potential(functional, whole);
    const auto error_on = [&](const Profile& part) {
      const Array v = potential(part.points()).spins.back() * ripple.at(part.points()).rho;
      return std::abs(part.integral(v) - slope_of_energy(functional.functional, part, ripple)) / part.integral(v.abs());
    };
    CAPTURE(name, polarized);
    double error = error_on(coarse);
    if (error > 1e-6) error = error_on(fine);
    CHECK(error < 1e-6);
    ++checked;
  }
  CHECK(checked > 150);
}

TEST_CASE("The potentials of non-local functionals are the derivatives of their energies") {
  const std::string name = GENERATE("lp97", "0.5*lp97 + vw", "kinetic(y_w/(1 + p)) + gga_k_apbe");
  const Ripple ripple{1, 0.5};
  const Profile profile =
      two_shells_on({{0, 0.05, 0.15, 0.3, 0.5, 0.7, 0.9, 1.1, 1.3, 1.5, 2, 3, 4, 6, 8, 11, 14, 18}, 16}, true);
  const Array v = potential_of(name, profile, profile.points(), 1);
  CAPTURE(name);
  CHECK_THAT(profile.integral(v * ripple.at(profile.points()).rho),
             relative(slope_of_energy(parse(name).functional, profile, ripple), 1e-6));
}

TEST_CASE("The potential of von Weizsaecker is right beside a node of the density") {
  // Hydrogen's 2s orbital, R = (2 − r) e^{−r/2}, for which δT^W/δρ = ε − v = 1/r − 1/8.
  const radial::Panels panels = atomic_panels(60, 60, 16);
  const Array& x = panels.points();
  const Array decay = (-x / 2).exp(), value = (2 - x) * decay, slope = (x / 2 - 2) * decay;
  const Profile profile = density::spherical_profile(
      panels, {{value.square(), 2 * value * slope, 2 * slope.square() + (0.5 - 4 / x) * value.square(), 0 * x}});
  Array r(4);
  r << 1.5, 1.99, 2.01, 2.5;
  CHECK(largest_relative_error(potential_of("vw", profile, r), 1 / r - 0.125) < 1e-4);
}

TEST_CASE("A functional of tau has no potential, and nor has a density that is not spherical") {
  const Profile helium = helium_like(2);
  for (const char* name :
       {"scan", "mgga_x_tpss", "mgga_x_br89", "b88+mgga_c_tpss", "kinetic(alpha)", "exchange(x_u)"}) {
    CAPTURE(name);
    CHECK_THROWS_WITH(Potential(parse(name), helium), mentions("tau"));
  }
  CHECK_THROWS_WITH(Potential(parse("tf"), density::planar_profile(*helium.panels, helium.spins)),
                    mentions("spherical"));
  CHECK_THROWS_AS(Potential(parse("kinetic(sqrt(1 - p))"), helium)(helium.points()), ConvergenceError);
}

TEST_CASE("The partial derivatives of the gradient expansion are those of its closed form") {
  const Fields f = two_shells(Array::LinSpaced(7, 0.01, 6));
  const Array &n = f.rho, &l = f.laplacian, g = f.gradient.col(0);
  // e = c ρ^{5/3} + ρ′²/72ρ + ∇²ρ/6 + (x − y + w)/540k_F², with the three terms of Hodges' τ₄.
  const Array k2 = density::fermi_wavevector(n).square(), c = 1 / (540 * k2);
  const Array x = c * l.square() / n, y = c * 9 / 8 * l * (g / n).square(), w = c * g.pow(4) / (3 * n.cube());
  const Array tf = 0.3 * k2 * n, vw = g.square() / (72 * n);
  for (const char* name : {"ge4", "mgga_k_gea4", "2*ge4 - mgga_k_gea4 + lp97"}) {
    CAPTURE(name);
    const Partials e = SemilocalKinetic(parse(name), 8)(n, g, l, Order::second);
    const auto agree = [](const Array& found, const Array& exact) {
      return largest_relative_error(found, exact) < 1e-7;
    };
    CHECK(agree(e.energy, tf + vw + l / 6 + x - y + w));
    CHECK(agree(e.d_rho * n, 5 * tf / 3 - vw - 5 * x / 3 + 8 * y / 3 - 11 * w / 3));
    CHECK(agree(e.d_gradient * g, 2 * vw - 2 * y + 4 * w));
    CHECK(agree(e.d_laplacian * l, l / 6 + 2 * x - y));
    CHECK(agree(e.d_rho_rho * n * n, (10 * tf + 18 * vw + 40 * x - 88 * y + 154 * w) / 9));
    CHECK(agree(e.d_rho_gradient * n * g, -2 * vw + 16 * y / 3 - 44 * w / 3));
    CHECK(agree(e.d_rho_laplacian * n * l, (8 * y - 10 * x) / 3));
    CHECK(agree(e.d_gradient_gradient * g * g, 2 * vw - 2 * y + 12 * w));
    CHECK(agree(e.d_gradient_laplacian * g * l, -2 * y));
    CHECK(agree(e.d_laplacian_laplacian * l * l, 2 * x));
  }
}
