// Formulas and other enhancement factors, against exact integrals, libxc and finite differences.
#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

#include "analytic_densities.hpp"
#include "functionals/arithmetic.hpp"
#include "functionals/libxc_use.hpp"
#include "highz/core/error.hpp"
#include "highz/functionals/formula.hpp"
#include "highz/functionals/kohn_sham.hpp"
#include "highz/functionals/nonlocal_functional.hpp"
#include "highz/functionals/registry.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::functionals;
using namespace highz::testing;
using density::Profile;

namespace {

const std::string pbe_exchange = "exchange(1.804 - 0.804/(1 + 0.2195149727645171*p/0.804))";

/// For a formula of one variable or none.
EnhancementFactor::Values formula_at(const std::string& text, double x = 0) {
  const EnhancementFactor factor = formula(Kind::kinetic, text);
  return factor.at(Eigen::ArrayXXd::Constant(1, std::ssize(factor.variables), x), true);
}

double energy_of(const std::string& text, const Profile& profile) { return energy(parse(text).functional, profile); }

/// Two shells of spin up, and one electron of spin down.
Profile open_shell() {
  const radial::Panels panels = atomic_panels(24, 24);
  density::Fields down = electron_1s(panels.points(), 2);
  down.exchange = Array();
  return density::spherical_profile(panels, {0.5 * two_shells(panels.points()), down});
}

}  // namespace

TEST_CASE("a formula is read as in print") {
  const std::vector<std::pair<std::string, double>> values{{"1 + 2*3", 7},    {"8/4/2", 1},
                                                           {"8 - 4 - 2", 2},  {"2^3^2", 512},
                                                           {"-2^2", -4},      {"2^-1*4", 2},
                                                           {"2**3*2", 16},    {"5/2", 2.5},
                                                           {"2*-3 - -1", -5}, {"1e2 + .5 + 2.D-1", 100.7},
                                                           {"COS(Pi)", -1},   {"\t(1 +\n2)*3", 9},
                                                           {"(-2)^2", 4},     {"max(min(1, 2), pow(2, -1))", 1}};
  for (const auto& [text, value] : values) {
    CAPTURE(text);
    CHECK_THAT(formula_at(text).factor[0], relative(value, 1e-15));
  }
}

TEST_CASE("the derivatives of a formula are those of its values") {
  std::vector<std::string> texts{"s^s", "p/(1 + s)", "-q^3", "2^alpha"};
  for (const Operation& function : formula_functions())
    texts.push_back(std::string(function.name) + (function.arguments == 1 ? "(0.2 + p)" : "(p, 1 - p)"));
  for (const std::string& text : texts) {
    CAPTURE(text);
    const double slope = (formula_at(text, 0.3 + 1e-5).factor[0] - formula_at(text, 0.3 - 1e-5).factor[0]) / 2e-5;
    CHECK_THAT(formula_at(text, 0.3).derivatives[0][0], within(slope, 1e-8));
  }
  CHECK(formula_at("1/(1 + exp(p))", 1e4).derivatives[0][0] == 0);
  CHECK(std::isnan(formula_at("min(1, sqrt(q))", -1).factor[0]));
}

TEST_CASE("a mistake is shown at its place") {
  // The '@' marks the place.
  const std::vector<std::pair<std::string, std::string>> mistakes{{"kinetic(1 + 5@p)", "operator is missing"},
                                                                  {"kinetic(1 @2)", "operator is missing"},
                                                                  {"kinetic(1 + @)", "is missing here"},
                                                                  {"kinetic(1 + @t)", "unknown variable 't'"},
                                                                  {"kinetic(@system(1))", "unknown function 'system'"},
                                                                  {"kinetic(@p(1 + s))", "not a function"},
                                                                  {"kinetic(@min(s))", "two arguments"},
                                                                  {"kinetic(@1e999)", "out of range"},
                                                                  {"kinetic(0@,5)", "decimals have a point"},
                                                                  {"kinetic(s @< 1)", "no meaning"},
                                                                  {"kinetic(1 @− s)", "ASCII"},
                                                                  {"kinetic@(1 + (s)", "never closed"},
                                                                  {"kinetic(1)@)", "closes no"},
                                                                  {"kinetic(1) @vw", "has ended"},
                                                                  {"@correlation(1)", "kinetic(...) or exchange(...)"},
                                                                  {"tf + @0.2vw", "0.2*vw"},
                                                                  {"tf-@-0.2*vw", "name is missing"},
                                                                  {"tf*@vw", "by a number"},
                                                                  {"1/@vw", "by a number"},
                                                                  {"tf + @sqrt(s)*vw", "is a number"},
                                                                  {"@1/0*vw", "not finite"},
                                                                  {"a@/b=tf", "the name before"},
                                                                  {"@r=tf", "choose another name"}};
  for (auto [text, cause] : mistakes) {
    const std::size_t place = text.find('@');
    text.erase(place, 1);
    CHECK_THROWS_AS(parse(text), InputError);
    CHECK_THROWS_WITH(parse(text), mentions(cause) && mentions(text + "\n    " + std::string(place, ' ') + '^'));
  }
}

TEST_CASE("length and nesting have limits") {
  const auto nested = [](int depth) { return "kinetic" + std::string(depth, '(') + '1' + std::string(depth, ')'); };
  CHECK_NOTHROW(parse(nested(32)));
  CHECK_THROWS_WITH(parse(nested(33)), mentions("at most 32 deep"));
  CHECK(formula_at(fmt::format("{:->2000}", 1)).factor[0] == -1);
  CHECK_THROWS_WITH(formula_at(fmt::format("{:->2001}", 1)), mentions("at most 2000 characters"));
}

TEST_CASE("terms have factors and signs, and the result has a name") {
  const Profile profile = open_shell();
  const double tf = energy_of("tf", profile), vw = energy_of("vw", profile);
  const std::vector<std::pair<std::string, double>> sums{{"tf + 0.2*vw", tf + 0.2 * vw},
                                                         {"tf+vw/9", tf + vw / 9},
                                                         {"(1/9)*vw + 1e+0*tf", tf + vw / 9},
                                                         {"tf-2e-1*vw", tf - 0.2 * vw},
                                                         {"tf - vw", tf - vw},
                                                         {"tf-vw/9", tf - vw / 9},
                                                         {"tf+-0.2*vw", tf - 0.2 * vw},
                                                         {"-vw + 2*kinetic(1)", 2 * tf - vw},
                                                         {"X = tf-kinetic(s^2)*5/3", tf - vw}};
  for (const auto& [text, expected] : sums) {
    CAPTURE(text);
    CHECK_THAT(energy_of(parse(text).text, profile), relative(expected, 1e-9));
  }
  CHECK(parse(" Mine = Kinetic(1 + p)").name == "mine");
  CHECK(parse("TF + 0.2*vw").name == "tf+0.2*vw");
  const std::string start = fmt::format("kinetic({:0200}", 0);
  CHECK(parse(start + "1)").name.size() < 100);
  CHECK(parse(start + "1)").name != parse(start + "2)").name);
  CHECK_THROWS_WITH(parse("kinetic(1) + exchange(1)"), mentions("adds a kinetic functional"));
  CHECK_FALSE(uses_libxc({"pbe2=kinetic(1+p)-0.2*vw", "exchange(1+s)"}));
  CHECK(uses_libxc({"mine=exchange(1)+0.5*lyp"}));
}

TEST_CASE("formulas scale with spin, and give what libxc and exact integrals do") {
  const Profile profile = open_shell();
  CHECK_THAT(energy_of(pbe_exchange, profile), relative(energy_of("gga_x_pbe", profile), 1e-9));
  CHECK_THAT(energy_of("kinetic(1 + 5*p/27 + 20*q/9)", profile), relative(energy_of("gga_k_ge2", profile), 1e-8));
  CHECK_THAT(energy_of("kinetic(alpha + 5*s^2/3)", profile), relative(profile.integral(profile.total().tau), 1e-9));
  // x^u is exact for two electrons in one orbital.
  CHECK_THAT(energy_of("exchange(x_u)", helium_like(2)), relative(-5.0 / 8 * 2, 1e-6));
  for (const char* name : {"tf", "vw", "ge2", "ge4"})
    CHECK_THAT(energy(parse(name).factors.at(0), profile), relative(energy_of(name, profile), 1e-9));
}

TEST_CASE("a formula has the Kohn-Sham derivatives of libxc") {
  for (const int spins : {1, 2}) {
    const Eigen::ArrayXXd rho = Array::LinSpaced(12, -9, 3).exp().reshaped(12 / spins, spins);
    Eigen::ArrayXXd gradient = -1.7 * rho;
    gradient(3, 0) = 0;
    const auto expected = KohnShamFunctional("gga_x_pbe", spins == 2)(rho, gradient);
    const auto found = KohnShamFunctional("0.75*" + pbe_exchange + " + gga_x_pbe/4", spins == 2)(rho, gradient);
    CHECK(((found.exchange - expected.exchange).abs() <= 1e-10 * expected.exchange.abs()).all());
    CHECK(((found.d_rho - expected.d_rho).abs() <= 1e-10 * expected.d_rho.abs()).all());
    CHECK(((found.d_gradient - expected.d_gradient).abs() <= 1e-10 * expected.d_gradient.abs()).all());
  }
}

TEST_CASE("a formula of both non-local ingredients has derivatives that obey uniform scaling") {
  const Profile profile = density::refined(open_shell(), 2);
  const NamedFunctional both = parse("kinetic(tanh(y_w)*tanh(x_u) + 1/(1 + alpha)):y_w_b=0.1 + vw/9");
  const Variation found = variation(both.factors, profile);
  CHECK_THAT(found.energy, relative(energy(both.functional, profile), 1e-7));
  double slope = 0;
  const Array& r = profile.points();
  for (const int spin : {0, 1}) {
    const density::Fields& fields = profile.spins[spin];
    slope += profile.integral(found.by_rho[spin] * (3 * fields.rho + r * fields.gradient.col(0)) +
                              found.by_tau[spin] * (5 * fields.tau + r * profile.panels->derivative(fields.tau)));
  }
  CHECK_THAT(slope, relative(2 * found.energy, 1e-4));
}

TEST_CASE("a factor that is not finite says at which s and q, and an exception passes") {
  // At the nucleus of two electrons in 1s, s = (6π)^{-1/3} = 0.3758.
  for (const char* text : {"kinetic(sqrt(q))", "exchange(1/(s - s))"}) {
    const Integral integral = integrate(parse(text).functional, helium_like(2));
    CHECK(integral.outcome == Integral::Outcome::undefined);
    CHECK_THAT(integral.remark, mentions("s = 0.37") && mentions("q = -"));
  }
  using Values = EnhancementFactor::Values;
  const EnhancementFactor throwing{Kind::kinetic, {}, [](auto&, bool) -> Values { throw std::domain_error("mine"); }};
  CHECK_THROWS_AS(integrate((named("mine", throwing) + 2 * parse("tf")).functional, helium_like(2)), std::domain_error);
  const EnhancementFactor too_short{Kind::kinetic, {}, [](auto&, bool) { return Values{Array::Ones(1)}; }};
  CHECK_THROWS_WITH(integrate(too_short, helium_like(2)), mentions("has 1 values"));
}
