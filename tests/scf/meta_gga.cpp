// Meta-GGAs, solved self-consistently.
#include <optional>

#include "highz/functionals/registry.hpp"
#include "highz/scf/solve.hpp"
#include "reference_table.hpp"
#include "testing.hpp"
#include "thread_team.hpp"

using namespace highz;
using namespace highz::testing;

namespace {

scf::Options meta_options(const std::string& xc, scf::Spin spin = scf::Spin::polarized) {
  return {.method = scf::Method::libxc, .xc = xc, .spin = spin};
}

scf::Solution meta_solution(const std::string& species, const std::string& xc) {
  const atom::Atom atom = atom::parse(species);
  return scf::solve(atom, meta_options(xc, atom.closed() ? scf::Spin::restricted : scf::Spin::polarized));
}

double meta_energy(const std::string& species, const std::string& xc) {
  return meta_solution(species, xc).energy.total();
}

double with_splines(const std::string& species, const std::string& xc, double splines) {
  scf::Options options = meta_options(xc, scf::Spin::restricted);
  options.smooth_potential = splines;
  return scf::solve(atom::parse(species), options).energy.total();
}

}  // namespace

TEST_CASE("Meta-GGAs give the energies of other programs") {
  for (const Row& row : reference_table("meta_gga")) {
    CAPTURE(row.at("species"), row.at("method"));
    const scf::Solution solution =
        scf::solve(atom::parse(row.at("species")), meta_options(row.at("method"), scf::Spin::restricted));
    CHECK_THAT(solution.energy.total(), within(number(row, "total"), number(row, "within")));
    CHECK(solution.remark.empty());
    CHECK(solution.xc_potential.empty());
  }
}

TEST_CASE("Meta-GGAs lie just below their energies in Gaussian bases") {
  // PySCF in even-tempered bases of 47s29p for neon, 44s26p for r2SCAN and 34s20p for TPSSh. HelFEM's regression test
  // has −128.981103 for neon, which is above that bound.
  for (const auto& [species, xc, bound, gap] :
       {std::tuple("Ne", "tpss", -128.9811054, 5e-6), std::tuple("N", "r2scan", -54.583986, 1e-4),
        std::tuple("N", "tpssh", -54.613047, 1e-4)}) {
    CAPTURE(species, xc);
    CHECK_THAT(meta_energy(species, xc), within(bound - gap / 2, gap / 2));
  }
}

TEST_CASE("A meta-GGA formula gives what libxc or an equivalent GGA gives") {
  const std::string slow = "(1.29 - 0.29/(1 + 10*p/81/0.29))",
                    one_orbital = "(1.29 - 0.29/(1 + (10*p/81 + 0.28771)/0.29))";
  const std::string ms0 =
      "exchange(" + slow + " + (1 - alpha^2)^3/(1 + alpha^3 + alpha^6)*(" + one_orbital + " - " + slow + "))";
  for (const auto& [formula, other] :
       {std::pair<std::string, std::string>(ms0, "mgga_x_ms0"), {"exchange(0*alpha) + pbe", "pbe"}}) {
    CAPTURE(formula);
    const scf::Solution found = meta_solution("N", formula), expected = meta_solution("N", other);
    CHECK_THAT(found.energy.total(), within(expected.energy.total(), 1e-7));
    CHECK_THAT(found.homo, within(expected.homo, 1e-6));
  }
}

TEST_CASE("A term in the Laplacian is worth a third of one in the gradient, by partial integration") {
  // The central difference of the minimum is the term itself on the density without it.
  const double slope = (meta_energy("N", "exchange(1 + 0.0003*q)") - meta_energy("N", "exchange(1 - 0.0003*q)")) / 6e-4;
  const density::Profile lda = scf::profile(meta_solution("N", "lda_x"), {.exchange = false});
  CHECK_THAT(slope, relative(functionals::energy(functionals::parse("exchange(p/3)").functional, lda), 1e-3));
}

TEST_CASE("The highest level of a meta-GGA is the derivative of its energy") {
  const auto [xc, tolerance] = GENERATE(std::pair("r2scan", 1e-5), std::pair("ll-tpss", 1e-3));
  const auto ion = [xc = xc](double charge) {
    return scf::solve(atom::parse("Ne", {.charge = charge}), meta_options(xc, scf::Spin::restricted));
  };
  CHECK_THAT((ion(0.49).energy.total() - ion(0.51).energy.total()) / 0.02, within(ion(0.5).homo, tolerance));
}

TEST_CASE("The energy of a rough meta-GGA does not depend on the first mesh") {
  // The first mesh misses 1e-6 Ha of neon's energy and 1e-5 Ha of beryllium's. Mixing stalls for holmium.
  const auto [species, xc] = GENERATE(std::pair("Ne", "scan"), std::pair("Be", "scan"), std::pair("Ho", "r2scan"));
  CAPTURE(species);
  const scf::Solution solution = meta_solution(species, xc);
  scf::Options finer = meta_options(xc, solution.spin);
  finer.refinement = 2.7;
  CHECK(solution.remark.empty());
  CHECK_THAT(solution.energy.total(), within(scf::solve(atom::parse(species), finer).energy.total(), 1e-7));
}

TEST_CASE("Smooth potentials approach the free minimum from above") {
  // Helium has one orbital, so a local potential can make it.
  const double free = -2.9096638609;
  const double coarse = with_splines("He", "tpss", 2), fine = with_splines("He", "tpss", 8);
  CHECK(coarse > fine);
  CHECK_THAT(fine, within(free + 1e-6, 1e-6));
}

TEST_CASE("LL-TPSS is solved among smooth potentials, and says that it has no other minimum") {
  const scf::Solution neon = meta_solution("Ne", "ll-tpss");
  CHECK_THAT(neon.remark, mentions("no minimum"));
  REQUIRE(neon.xc_potential.size() == 1);
  const auto xc_energy = [](const char* name, const scf::Solution& solution) {
    return functionals::energy(functionals::parse(name).functional, scf::profile(solution, {.exchange = false}));
  };
  CHECK_THAT(neon.energy.exchange + neon.energy.correlation, within(xc_energy("ll-tpss", neon), 1e-7));
  const scf::Solution tpss = meta_solution("Ne", "tpss");
  const double on_tpss = tpss.energy.total() - xc_energy("tpss", tpss) + xc_energy("ll-tpss", tpss);
  CHECK(neon.energy.total() < on_tpss);
  CHECK(with_splines("Ne", "ll-tpss", 8) < neon.energy.total() - 1e-4);
}

TEST_CASE("A meta-GGA without a minimum is refused with the cause") {
  CHECK_THROWS_WITH(meta_solution("Ne", "mgga_x_lta"), mentions("ripples"));
  CHECK_THROWS_WITH(with_splines("Ne", "pbe", 2), mentions("only to a meta-GGA"));
}

TEST_CASE("A meta-GGA gives the same in a team and after an interruption") {
  const auto [species, xc] = GENERATE(std::pair("Ne", "scan"), std::pair("Ho", "r2scan"), std::pair("N", "ll-tpss"));
  CAPTURE(species);
  const atom::Atom atom = atom::parse(species);
  scf::Options options = meta_options(xc);
  std::vector<std::vector<double>> states;
  options.on_iteration = [&](const scf::Iteration& iteration) {
    if (std::vector<double> state = iteration.state(); !state.empty()) states.push_back(std::move(state));
  };
  const double alone = scf::solve(atom, options).energy.total();
  options.on_iteration = {};
  for (const std::size_t from : {states.size() * 2 / 3, states.size() - 1}) {
    options.restart = states.at(from);
    CHECK(scf::solve(atom, options).energy.total() == alone);
  }
  std::vector<double> energies(3);
  in_team(3, [&, xc = xc](const Team& team) {
    scf::Options shared = meta_options(xc);
    shared.team = team;
    energies[team.rank] = scf::solve(atom, shared).energy.total();
  });
  for (const double energy : energies) CHECK_THAT(energy, within(alone, 3e-8));
}
