// Exact solutions and exact relations.
#include "highz/scf/solve.hpp"

#include <random>

#include "highz/core/error.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::testing;
using scf::Method;
using scf::Spin;

namespace {

double energy(const atom::Atom& atom, const scf::Options& options) { return scf::solve(atom, options).energy.total(); }

atom::Atom configured(const char* species, const char* configuration) {
  return atom::parse(species, {.configuration = configuration});
}

double occupation(const scf::Solution& solution, int n, int l) {
  for (const atom::Shell& shell : solution.atom.shells)
    if (shell.n == n && shell.l == l) return shell.occupation;
  return 0;
}

}  // namespace

TEST_CASE("Without interaction every level is hydrogenic") {
  const scf::Solution solution = scf::solve(atom::parse(GENERATE("H", "Fe", "U90+", "2022")), {.method = Method::bare});
  double total = 0;
  for (const scf::Orbital& orbital : solution.orbitals) {
    const double level = -0.5 * std::pow(static_cast<double>(solution.atom.z) / orbital.n, 2);
    CHECK_THAT(orbital.energy, relative(level, 1e-11));
    total += orbital.occupation() * level;
  }
  CHECK_THAT(solution.energy.total(), relative(total, 1e-12));
  for (const scf::EmptyLevel& level : scf::lowest_empty_levels(solution))
    CHECK_THAT(level.energy, relative(-0.5 * std::pow(static_cast<double>(solution.atom.z) / level.n, 2), 1e-7));
}

TEST_CASE("With exact exchange one electron does not feel itself") {
  const Method method = GENERATE(Method::oep, Method::kli, Method::hf);
  const auto [shell, n] = GENERATE(std::pair("1s1", 1), std::pair("2p1", 2), std::pair("5g1", 5));
  const scf::Solution hydrogen = scf::solve(configured("H", shell), {.method = method, .spin = Spin::polarized});
  CHECK_THAT(hydrogen.energy.total(), within(-0.5 / (n * n), 1e-10));
  for (const density::Fields& spin : scf::profile(hydrogen).spins)
    CHECK((spin.rho + spin.tau + spin.laplacian + spin.exchange).allFinite());
}

TEST_CASE("The virial theorem and the sum rules hold for any atom or ion") {
  std::mt19937 generator(2022);
  const Method method = GENERATE(Method::oep, Method::hf, Method::lda_x);
  for (int trial = 0; trial < 8; ++trial) {
    const int z = std::uniform_int_distribution(2, trial < 7 ? 118 : 400)(generator);
    const int charge = trial % 2 == 0 ? 0 : std::uniform_int_distribution(1, z - 1)(generator);
    CAPTURE(method, z, charge);
    const scf::Solution solution = scf::solve(atom::ground_state(z, charge), {.method = method});
    const density::Profile profile = scf::profile(solution);
    const density::Fields total = profile.total();
    CHECK_THAT(solution.energy.kinetic, relative(-solution.energy.total(), 1e-9));
    CHECK_THAT(profile.integral(total.rho), relative(z - charge, 1e-9));
    CHECK_THAT(profile.integral(total.tau), relative(solution.energy.kinetic, 1e-9));
    if (method != Method::lda_x) CHECK_THAT(profile.integral(total.exchange), relative(solution.energy.exchange, 1e-9));
  }
}

TEST_CASE("A wider variational freedom gives a lower energy") {
  const atom::Atom atom = atom::parse(GENERATE("N", "Ar", "Mn", "Cu"));
  const auto polarized = [&](Method method) { return energy(atom, {.method = method, .spin = Spin::polarized}); };
  CHECK(polarized(Method::hf) < polarized(Method::oep));
  CHECK(polarized(Method::oep) < polarized(Method::kli));
  CHECK(polarized(Method::hf) < energy(atom, {.method = Method::hf}) + 1e-9);
}

TEST_CASE("Highly charged ions follow the expansion in 1/Z") {
  constexpr int z = 100000;
  const auto first_order = [](const char* configuration, atom::Term term) {
    const atom::Atom ion = configured("100000", configuration);
    return (energy(ion, {.method = Method::hf, .term = term}) - energy(ion, {.method = Method::bare})) / z;
  };
  // Hydrogenic Slater integrals: F⁰(1s, 1s) = 5/8, F⁰(1s, 2s) = 17/81, G⁰(1s, 2s) = 16/729, and for 2p
  // F⁰ = 93/512 and F² = 45/512.
  CHECK_THAT(first_order("1s2", atom::Term::ground), within(5.0 / 8, 2e-6));
  CHECK_THAT(first_order("1s1 2s1", atom::Term::ground), within(17.0 / 81 - 16.0 / 729, 2e-6));
  CHECK_THAT(first_order("2p2", atom::Term::ground), within((93 - 45.0 / 5) / 512, 2e-6));
  CHECK_THAT(first_order("2p2", atom::Term::average), within((93 - 45.0 * 2 / 25) / 512, 2e-6));
}

TEST_CASE("An LDA level is the derivative of the energy by its occupation") {
  const auto argon = [](double charge) { return scf::solve(atom::ground_state(18, charge), {.method = Method::lda}); };
  CHECK_THAT((argon(0.499).energy.total() - argon(0.501).energy.total()) / 0.002, within(argon(0.5).homo, 1e-7));
}

TEST_CASE("Aufbau filling makes the levels that share electrons meet") {
  const scf::Solution iron = scf::solve(atom::parse("Fe"), {.method = Method::lda, .aufbau = true});
  CHECK(iron.energy.total() < energy(atom::parse("Fe"), {.method = Method::lda}) - 1e-3);
  CHECK_THAT(occupation(iron, 3, 2) + occupation(iron, 4, 0), within(8, 1e-10));
  for (const scf::Orbital& orbital : iron.orbitals)
    if (orbital.n + orbital.l == 5 || orbital.n == 4) CHECK_THAT(orbital.energy, within(iron.homo, 1e-8));
}

TEST_CASE("Aufbau filling finds the ground state from an excited one") {
  const Method method = GENERATE(Method::oep, Method::hf, Method::lda, Method::pbe, Method::bare);
  const scf::Solution neon = scf::solve(configured("Ne", "1s2 2s2 2p5 3s1"), {.method = method, .aufbau = true});
  CHECK(neon.atom == atom::parse("Ne"));
}

TEST_CASE("An electron that is not bound is reported") {
  CHECK_THROWS_WITH(scf::solve(atom::parse(GENERATE("H-", "F-", "O2-")), {.method = Method::lda}),
                    mentions("not bound"));
  CHECK_THROWS_WITH(scf::solve(atom::parse("Ne-"), {.method = Method::hf}), mentions("not bound"));
}

TEST_CASE("An iteration that is cut short gives no result") {
  CHECK_THROWS_AS(scf::solve(atom::parse("Kr"), {.max_iterations = 3}), ConvergenceError);
}

TEST_CASE("Electrons in a harmonic well fill its levels") {
  const radial::Mesh mesh = radial::Mesh::exponential(0.1, 10, 8);
  const scf::CentralField well{{0, {{1, 0, 2}, {2, 1, 6}}}, mesh, mesh.r().square() / 2 - 9, Array::Zero(mesh.size())};
  CHECK_THAT(scf::solve(well, {.method = Method::bare}).energy.total(), within(2 * 1.5 + 6 * 2.5 - 8 * 9, 1e-10));
}

TEST_CASE("From any saved state the solver goes on to the same bits") {
  scf::Options options = GENERATE(scf::Options{.method = Method::oep}, scf::Options{.method = Method::hf},
                                  scf::Options{.method = Method::lda, .aufbau = true});
  const atom::Atom iron = atom::parse("Fe");
  std::vector<std::vector<double>> states;
  options.on_iteration = [&](const scf::Iteration& iteration) { states.push_back(iteration.state()); };
  const scf::Solution unbroken = scf::solve(iron, options);
  std::size_t steps = 0;
  options.on_iteration = [&](const scf::Iteration&) { ++steps; };
  for (std::size_t saved = 0; saved < states.size(); saved += 2) {
    options.restart = states[saved];
    steps = 0;
    const scf::Solution resumed = scf::solve(iron, options);
    CHECK(steps == states.size() - saved - 1);
    CHECK(resumed.energy.total() == unbroken.energy.total());
    CHECK((resumed.orbitals.back().p == unbroken.orbitals.back().p).all());
  }

  CHECK(scf::solve(atom::parse("Co"), options).atom.z == 27);
  options.restart.resize(options.restart.size() / 2);
  CHECK(scf::solve(iron, options).iterations == unbroken.iterations);
}
