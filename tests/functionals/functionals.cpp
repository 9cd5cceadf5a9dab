#include <limits>
#include <random>

#include "highz/core/error.hpp"
#include "highz/functionals/gradient_expansion.hpp"
#include "highz/functionals/kohn_sham.hpp"
#include "highz/functionals/pc07.hpp"
#include "highz/functionals/registry.hpp"
#include "highz/functionals/weizsaecker.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::functionals;
using namespace highz::testing;

namespace {

/// ρ = e^{−2r}/π, all spin up.
density::Profile hydrogen(int panel_count = 60) {
  std::vector<double> edges;
  for (int i = 0; i <= panel_count; ++i) edges.push_back(45 * std::pow(1.0 * i / panel_count, 2));
  radial::Panels panels(edges, 16);
  const Array& r = panels.points();
  const Array rho = (-2 * r).exp() / pi;
  const density::Fields up{rho, -2 * rho, (4 - 4 / r) * rho, rho / 2};
  return density::spherical_profile(panels, {up, 0 * up});
}

double value(const std::string& name, const density::Profile& profile, const Accuracy& accuracy = {}) {
  return energy(parse(name).functional, profile, accuracy);
}

}  // namespace

TEST_CASE("functionals of hydrogen match an independent program") {
  const auto [name, expected] = GENERATE(table<std::string, double>(
      {{"tf", 0.458961}, {"vw", 0.5}, {"ge2", 0.514517}, {"ge4", 0.530204}, {"pc07", 0.512404}, {"lp97", 0.326555}}));
  CAPTURE(name);
  CHECK_THAT(value(name, hydrogen()), within(expected, 6e-7));
  CHECK_THAT(value(name, hydrogen(150), {.cutoff = 1e-36, .tolerance = 1e-11}),
             relative(value(name, hydrogen()), 1e-8));
}

TEST_CASE("TPSS is exact for hydrogen, and LL-TPSS is the sum of its parts") {
  CHECK_THAT(value("tpss-x", hydrogen()), within(-0.3125, 1e-6));
  CHECK_THAT(value("tpss-c", hydrogen()), within(0, 1e-10));
  // The value in Sec. IV of the PC07 paper.
  CHECK_THAT(value("ll-tpss-c:spin_scaling=0", hydrogen()), within(-1.537e-6, 1e-9));
  CHECK_THAT(value("ll-tpss", hydrogen()), relative(value("ll-tpss-x + ll-tpss-c", hydrogen()), 1e-9));
}

TEST_CASE("an energy density that is all noise takes bounded work") {
  std::mt19937 random(3);
  Index most_points = 0;
  const Functional noise = [&](const density::Profile& profile) -> Array {
    most_points = std::max(most_points, profile.size());
    REQUIRE(most_points < 100000);
    return profile.total().rho.unaryExpr([&](double rho) { return rho * std::normal_distribution<double>()(random); });
  };
  CHECK(integrate(noise, hydrogen()).outcome == Integral::Outcome::unconverged);
  CHECK(most_points > hydrogen().size());
}

TEST_CASE("an integral is called divergent only if it is") {
  using Outcome = Integral::Outcome;
  // The density times a function of r.
  const auto outcome = [](const std::function<double(double)>& f) {
    return integrate([&](const density::Profile& at) -> Array { return at.total().rho * at.points().unaryExpr(f); },
                     hydrogen());
  };
  // Of hydrogen's electron, e^{−2r}(1 + 2r + 2r²) lies outside r.
  const double r0 = GENERATE(0.3, 1.234, 2.1);
  const Integral step = outcome([&](double r) { return r > r0 ? 1 : 0; });
  CHECK(step.outcome == Outcome::converged);
  CHECK_THAT(step.value, within(std::exp(-2 * r0) * (1 + 2 * r0 + 2 * r0 * r0), 1e-8));
  CHECK(outcome([&](double r) { return 1 / (r - r0); }).outcome == Outcome::divergent);
  CHECK(outcome([&](double r) { return std::exp(2.5 * r); }).outcome == Outcome::divergent);
  CHECK(outcome([&](double r) { return std::pow(std::abs(r - r0), -0.3); }).outcome == Outcome::approximate);
  // Beyond 25 bohr lies 1e-19 of the electron, so an overflow there does no harm.
  CHECK_THAT(outcome([](double r) { return r < 25 ? 1 : std::nan(""); }).value, within(1, 1e-12));
  const Integral hole = outcome([&](double r) { return std::sqrt(r - r0); });
  CHECK(hole.outcome == Outcome::undefined);
  CHECK_THAT(hole.remark, mentions("not finite"));
  CHECK_THROWS_AS(energy([](const density::Profile& at) -> Array { return (at.points() - 1).sqrt(); }, hydrogen()),
                  ConvergenceError);
}

TEST_CASE("our kinetic functionals agree with libxc's, point by point and integrated") {
  const auto [ours, theirs] = GENERATE(table<std::string, std::string>({{"tf", "lda_k_tf"},
                                                                        {"vw", "gga_k_vw"},
                                                                        {"ge2", "mgga_k_gea2"},
                                                                        {"ge4", "mgga_k_gea4"},
                                                                        {"pc07", "mgga_k_pc07"}}));
  CAPTURE(ours);
  const density::Profile profile = hydrogen();
  const Array a = energy_density(parse(ours).functional, profile);
  const Array b = energy_density(parse(theirs).functional, profile);
  CHECK(((a - b).abs() / (a.abs() + 1e-10)).maxCoeff() < 1e-8);
  CHECK_THAT(value(theirs, profile), relative(value(ours, profile), 1e-8));
}

TEST_CASE("every kinetic functional has a finite energy density") {
  for (const std::string& name : kinetic_names()) {
    CAPTURE(name);
    const NamedFunctional named = parse(name);
    CHECK(named.kind == Kind::kinetic);
    CHECK(energy_density(named.functional, hydrogen()).allFinite());
  }
}

TEST_CASE("kinetic energies scale as λ², exchange energies as λ") {
  const double lambda = GENERATE(0.03, 7.0, 2000.0);
  const density::Profile scaled = density::scaled(hydrogen(), lambda);
  for (const char* name : {"tf", "ge4", "pc07", "pc07:a=0.9:b=1", "gga_k_lc94"})
    CHECK_THAT(value(name, scaled), relative(lambda * lambda * value(name, hydrogen()), 1e-8));
  CHECK_THAT(value("ll-tpss-x", scaled), relative(lambda * value("ll-tpss-x", hydrogen()), 1e-8));
}

TEST_CASE("the damped expansion has the limits of Eq. 12-14") {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> unit(0, 1);
  for (int i = 0; i < 200; ++i) {
    const double p = unit(random);
    const double q = 2 * unit(random) - 1;
    CAPTURE(p, q);
    const double delta = Ge4::delta(p / 10, q / 10);
    CHECK_THAT(Pc07::damped_expansion(p / 10, q / 10), within(Ge4::factor(p / 10, q / 10), delta * delta + 1e-15));
    CHECK_THAT(Pc07::damped_expansion(p, 1e14 * q), relative(1 + Weizsaecker::factor(p, 0), 1e-8));
    CHECK_THAT(Pc07::damped_expansion(1e14 * p, q), relative(Weizsaecker::factor(1e14 * p, 0), 1e-8));
    CHECK(std::abs(Pc07::damped_expansion(20 * p, 20 * q)) <= std::abs(Ge4::factor(20 * p, 20 * q)));
  }
}

TEST_CASE("PC07 is finite and not below von Weizsaecker, up to the extremes") {
  const Pc07 model = GENERATE(Pc07{}, Pc07{1, 0.01}, Pc07{1e-6, 500});
  std::vector<double> sizes{0, std::numeric_limits<double>::denorm_min(), 1e308};
  for (int eighths = -2400; eighths <= 2400; eighths += std::abs(eighths) < 96 ? 1 : 96)
    sizes.push_back(std::pow(10, eighths / 8.0));
  int faults = 0;
  for (const double p : sizes)
    for (const double size : sizes)
      // At a given p, Δ is smallest at q = 9p/16.
      for (const double q : {size, -size, p / 16 * 9}) {
        const double factor = model.factor(p, q);
        faults += !std::isfinite(factor) || factor < Weizsaecker::factor(p, q);
      }
  CHECK(faults == 0);
}

TEST_CASE("the switch is Eq. 15") {
  const Pc07 model{0.7, 2};
  const double z = GENERATE(0.05, 0.35, 0.6);
  const double u = std::exp(0.7 / z);
  const double v = std::exp(0.7 / (0.7 - z));
  CHECK_THAT(model.interpolation(z), relative(std::pow((1 + v) / (u + v), 2), 1e-12));
  CHECK(model.interpolation(1e-320) == 0);
  CHECK(model.interpolation(std::nextafter(0.7, 0)) == 1);
}

TEST_CASE("names are read leniently, and faults are named") {
  CHECK(parse(" PC07 : a=6e-1, b=2e+0").name == "pc07:a=6e-1,b=2e+0");
  CHECK(parse("XC_GGA_X_B88+gga_c_lyp").kind == Kind::exchange_correlation);
  const auto [text, cause] = GENERATE(table<std::string, std::string>({{"pc7", "pc07"},
                                                                       {"", "missing"},
                                                                       {"tf+", "missing"},
                                                                       {"pc07:a=2", "0 < a <= 1"},
                                                                       {"pc07:c=1", "a, b"},
                                                                       {"pc07:a", "name=number"},
                                                                       {"pc07:b=nan", "name=number"},
                                                                       {"tf+pbe", "kinetic"},
                                                                       {"hyb_gga_xc_wb97x_v", "VV10"},
                                                                       {"lda_x_2d", "dimensions"}}));
  CHECK_THROWS_AS(parse(text), InputError);
  CHECK_THROWS_WITH(parse(text), mentions(cause));
}

TEST_CASE("Kohn-Sham derivatives are those of the energy") {
  const int spins = GENERATE(1, 2);
  const KohnShamFunctional functional(GENERATE("lda_x+LDA_C_VWN", "gga_x_pbe + gga_c_pbe"), spins == 2);
  const Eigen::ArrayXXd rho = Eigen::ArrayXd::LinSpaced(4 * spins, 0.01, 2).reshaped(4, spins);
  const Eigen::ArrayXXd gradient = -1.5 * rho.sqrt();
  const auto total = [&](const Eigen::ArrayXXd& at, const Eigen::ArrayXXd& slope) -> Array {
    const auto values = functional(at, slope);
    return values.exchange + values.correlation;
  };
  const auto values = functional(rho, gradient);
  for (int s = 0; s < spins; ++s) {
    Eigen::ArrayXXd step = 0 * rho;
    step.col(s) = 1e-6;
    const Array d_rho = (total(rho + step, gradient) - total(rho - step, gradient)) / 2e-6;
    const Array d_gradient = (total(rho, gradient + step) - total(rho, gradient - step)) / 2e-6;
    CHECK((d_rho - values.d_rho.col(s)).abs().maxCoeff() < 1e-8);
    CHECK((d_gradient - values.d_gradient.col(s)).abs().maxCoeff() < 1e-8);
  }
}

TEST_CASE("a Kohn-Sham functional copes with an empty spin channel and refuses what it cannot evaluate") {
  Eigen::ArrayXXd rho = Eigen::ArrayXXd::Zero(2, 2);
  rho(0, 0) = 0.3;
  const auto values = KohnShamFunctional("gga_x_pbe+gga_c_pbe", true)(rho, 0 * rho);
  CHECK_THAT(values.exchange[0], relative(-0.75 * std::cbrt(6 / pi) * std::pow(0.3, 4.0 / 3), 1e-12));
  CHECK(values.exchange[1] == 0);
  CHECK(values.d_rho.allFinite());
  CHECK_THROWS_WITH(KohnShamFunctional("mgga_x_tpss", true)(rho, 0 * rho), mentions("needs tau"));
  CHECK_THROWS_WITH(KohnShamFunctional("lda_k_tf", false), mentions("kinetic"));
}
