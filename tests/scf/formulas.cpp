// Self-consistent atoms with exchange from a formula or from the caller's own function.
#include <stdexcept>

#include "highz/core/error.hpp"
#include "highz/functionals/formula.hpp"
#include "highz/scf/solve.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::testing;
using functionals::EnhancementFactor;
using functionals::Kind;
using scf::Method;

TEST_CASE("PBE exchange as a formula gives the atom that libxc's gives") {
  const std::string in_s = "1.804 - 0.804/(1 + 0.2195149727645171*s^2/0.804)";
  for (const char* species : {"H", "N"}) {
    const atom::Atom atom = atom::parse(species);
    const scf::Solution expected = scf::solve(atom, {.method = Method::pbe, .spin = scf::Spin::polarized});
    const scf::Solution found = scf::solve(atom, {.method = Method::libxc,
                                                  .xc = "0.25*exchange(" + in_s + ") + gga_c_pbe",
                                                  .spin = scf::Spin::polarized,
                                                  .factors = {0.75 * functionals::formula(Kind::exchange, in_s)}});
    CHECK_THAT(found.energy.total(), within(expected.energy.total(), 1e-8));
    CHECK_THAT(found.homo, within(expected.homo, 1e-6));
  }
}

TEST_CASE("what a factor throws leaves the solver as itself") {
  const auto solve_throwing = [](auto error) {
    int calls = 0;
    const auto function = [&](const Eigen::ArrayXXd& arguments, bool) {
      if (++calls == 3) throw error;
      return EnhancementFactor::Values{Array::Ones(arguments.rows())};
    };
    scf::solve(atom::parse("He"), {.method = Method::libxc, .factors = {{Kind::exchange, {}, function}}});
  };
  CHECK_THROWS_AS(solve_throwing(std::domain_error("mine")), std::domain_error);
  CHECK_THROWS_WITH(solve_throwing(ConvergenceError("mine")), "mine");
}

TEST_CASE("only semilocal exchange is solved with") {
  const auto solve_with = [](const char* xc) { scf::solve(atom::parse("He"), {.method = Method::libxc, .xc = xc}); };
  CHECK_THROWS_WITH(solve_with("exchange(1 + y_w)"), mentions("with y_w it can only be evaluated"));
  CHECK_THROWS_WITH(solve_with("kinetic(1)"), mentions("a kinetic functional"));
  CHECK_THROWS_WITH(solve_with("exchange(sqrt(2 - s))"),
                    mentions("not finite") && mentions("s = 2.") && mentions("q = "));
  CHECK_THROWS_AS(
      scf::solve(atom::parse("He"), {.method = Method::hf, .factors = {functionals::formula(Kind::exchange, "1")}}),
      InputError);
}
