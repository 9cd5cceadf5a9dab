#include "observables/nonspherical.hpp"

#include "highz/functionals/registry.hpp"
#include "highz/scf/solve.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::observables;
using namespace highz::testing;

TEST_CASE("A shell has the fillings that counting by hand gives") {
  // p³: all up; or two up in (m = 0, ±1) or (±1, ±1), with one down in either.
  CHECK(shell_fillings(1, 3).size() == 5);
  CHECK(shell_fillings(2, 9).size() == 3);
  CHECK(shell_fillings(1, 6).size() == 1);
}

TEST_CASE("A half-filled shell of one spin is spherical, by Unsoeld's theorem") {
  const scf::Solution nitrogen = scf::solve(atom::parse("N"), {.method = scf::Method::hf});
  const density::Profile spherical = scf::profile(nitrogen, {.exchange = false});
  const density::Profile filled = nonspherical_profile(nitrogen, 2, {{1, 2}, {0, 0}}, *spherical.panels, 4);
  for (const char* name : {"tf", "ge4", "tpss"}) {
    const functionals::Functional functional = functionals::parse(name).functional;
    CHECK_THAT(functionals::energy(functional, filled), relative(functionals::energy(functional, spherical), 1e-6));
  }
}

TEST_CASE("Sixteen polar angles are enough for a lone p electron of one spin") {
  const scf::Solution nitrogen = scf::solve(atom::parse("N"), {.method = scf::Method::hf});
  const radial::Panels radii = *scf::profile(nitrogen, {.exchange = false}).panels;
  const density::Profile coarse = nonspherical_profile(nitrogen, 2, {{0, 2}, {1, 0}}, radii, 16);
  const density::Profile fine = nonspherical_profile(nitrogen, 2, {{0, 2}, {1, 0}}, radii, 32);
  for (const char* name : {"ge4", "pc07", "ll-tpss-x", "ll-tpss-c"}) {
    const functionals::Functional functional = functionals::parse(name).functional;
    CHECK_THAT(functionals::energy(functional, coarse), relative(functionals::energy(functional, fine), 1e-4));
  }
}

TEST_CASE("One electron in a real orbital has tau = tau_W, and its Laplacian obeys Green's identity") {
  const int l = GENERATE(1, 2);
  const atom::Atom hydrogen{1, {{l + 1, l, 1}}};
  const scf::Solution solution = scf::solve(hydrogen, {.method = scf::Method::bare});
  const radial::Panels radii = *scf::profile(solution, {.exchange = false}).panels;
  ShellFilling in_m_zero{std::vector<int>(l + 1), std::vector<int>(l + 1)};
  in_m_zero.up[0] = 1;
  const density::Profile profile = nonspherical_profile(solution, 0, in_m_zero, radii, 12);
  const density::Fields total = profile.total();
  CHECK_THAT(profile.integral(total.rho), relative(1, 1e-10));
  CHECK_THAT(profile.integral(total.tau), relative(0.5 / ((l + 1) * (l + 1)), 1e-9));
  CHECK(profile.integral((8 * total.rho * total.tau - total.sigma()).abs()) < 1e-9 * profile.integral(total.sigma()));
  CHECK_THAT(profile.integral(total.rho * total.laplacian), relative(-profile.integral(total.sigma()), 1e-8));
}
