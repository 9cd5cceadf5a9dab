// Orbital-free atoms against other programs and exact results, and what is found in place of a minimum.
#include "orbital_free/minimize.hpp"

#include <fmt/format.h>

#include <random>

#include "orbital_free/profile.hpp"
#include "orbital_free/search.hpp"
#include "reference_table.hpp"
#include "scf/accuracy.hpp"

using namespace highz;
using namespace highz::testing;
using namespace highz::orbital_free;

namespace {

const scf::Options dirac{.method = scf::Method::lda_x};
const scf::Options bare{.method = scf::Method::bare};
const scf::Options hartree_alone{.method = scf::Method::libxc, .xc = "0*lda_x"};

Model model_of(int z, double electrons, const std::string& kinetic, const scf::Options& method = dirac) {
  return {z, electrons, functionals::parse(kinetic), method};
}

Solution minimum_of(const Model& model, double refinement = 1) {
  const Result result = minimize(model, {refinement});
  INFO(result.explanation);
  REQUIRE(result.minima.size() == 1);
  CHECK(result.explanation.empty());
  return result.minima.front();
}

double virial(const Solution& solution) { return 1 + solution.energy.kinetic / solution.energy.total(); }

}  // namespace

TEST_CASE("Thomas-Fermi-Dirac-Weizsaecker atoms are those of another program") {
  for (const Row& row : reference_table("orbital_free")) {
    INFO(row.at("Z") << ' ' << row.at("lambda"));
    const int z = std::stoi(row.at("Z"));
    const Solution atom = minimum_of(model_of(z, z, "tf + (" + row.at("lambda") + ")*vw"));
    CHECK_THAT(atom.energy.total(), within(number(row, "total"), scf::energy_tolerance(atom.energy.total())));
    CHECK_THAT(atom.chemical_potential, within(number(row, "chemical_potential"), 1e-7));
    CHECK_THAT(virial(atom), within(0, 1e-9));
  }
  // Karasiev and Trickey, arXiv 1109.6602.
  CHECK_THAT(minimum_of(model_of(1, 1, "tf + vw")).energy.total(), within(-0.261827, 1e-6));
}

TEST_CASE("von Weizsaecker's functional without interaction gives hydrogen") {
  const double z = 3, electrons = 2.5, lambda = 0.4;
  const Model model = model_of(3, electrons, "0.4*vw", bare);
  const Solution atom = minimum_of(model);
  CHECK_THAT(atom.energy.total(), relative(-electrons * z * z / (2 * lambda), 1e-12));
  const density::Profile profile = profile_of(model, atom.density);
  const Array exact = electrons * std::pow(z / lambda, 3) / pi * (-2 * z / lambda * profile.points()).exp();
  CHECK((profile.spins[0].rho / exact - 1).abs().maxCoeff() < 1e-7);
}

TEST_CASE("for any Z, N and lambda the cusp is Z/lambda, and the chemical potential is dE/dN") {
  std::mt19937 random(7);
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, std::uniform_real_distribution<>()(random));
  };
  for (int trial = 0; trial < 5; ++trial) {
    const int z = static_cast<int>(between(1, 60));
    const double electrons = z * between(0.2, 1), lambda = between(0.003, 30), step = 1e-4 * electrons;
    const std::string kinetic = fmt::format("tf + {}*vw", lambda);
    INFO(z << ' ' << electrons << ' ' << kinetic);
    const Solution atom = minimum_of(model_of(z, electrons, kinetic));
    CHECK_THAT(atom.density.at(Array::Zero(1)).slope[0], relative(-2 * z / lambda, 1e-5));
    const auto energy = [&](double n) { return minimum_of(model_of(z, n, kinetic)).energy.total(); };
    CHECK_THAT((energy(electrons + step) - energy(electrons - step)) / (2 * step),
               relative(atom.chemical_potential, 1e-6));
  }
}

TEST_CASE("functionals of the density alone give the atoms of Thomas, Fermi and Dirac") {
  // E = (3/7) χ′(0) Z^{7/3}/b, with the known slope χ′(0) = −1.588071022611375 and b = ½ (3π/4)^{2/3}.
  const double coefficient = -3.0 / 7 * 1.588071022611375 / (std::pow(0.75 * pi, 2.0 / 3) / 2);
  const Solution neutral = minimum_of(model_of(10, 10, "tf", hartree_alone));
  CHECK_THAT(neutral.energy.total(), relative(coefficient * std::pow(10, 7.0 / 3), 1e-11));
  CHECK_FALSE(neutral.edge);

  // Without interaction, E = −(3/2)^{1/3} Z² N^{1/3}, and the density ends at Z/|μ|.
  const Solution ion = minimum_of(model_of(86, 40, "tf", bare));
  CHECK_THAT(ion.energy.total(), relative(-std::cbrt(60.0) * 86 * 86, 1e-11));
  CHECK_THAT(ion.edge.value(), relative(86 * 120 / -ion.energy.total(), 1e-7));

  // With exchange the density ends where the pressure of the gas vanishes, at k_F = 5/4π.
  const Solution with_exchange = minimum_of(model_of(10, 10, "tf"));
  CHECK_THAT(with_exchange.chemical_potential, within(-15 / (32 * pi * pi), 1e-8));
  CHECK_THAT(std::exp(with_exchange.density.coefficients.tail<1>()[0]), relative(125 / (192 * std::pow(pi, 5)), 1e-7));
  // A small λ, which takes another path, moves the energy by about √λ.
  CHECK_THAT(minimum_of(model_of(10, 10, "tf + 1e-6*vw")).energy.total(), relative(with_exchange.energy.total(), 1e-3));
}

TEST_CASE("Z = 10^6 follows the expansion about the Thomas-Fermi atom") {
  // With the λ of Lieb, as in libxc's gga_k_lieb, the second term is Scott's Z²/2.
  const double z = 1e6;
  const Solution atom = minimum_of(model_of(1000000, z, "tf + 0.185909191*vw"));
  CHECK_THAT((atom.energy.total() + 0.768745124 * std::pow(z, 7.0 / 3)) / (z * z), within(0.5, 0.01));
  CHECK_THAT(virial(atom), within(0, 1e-9));
}

TEST_CASE("the minimum of any kind of functional is stationary under that functional's own integral") {
  const scf::Options pbe{.method = scf::Method::pbe};
  for (const char* kinetic : {"ge4", "mgga_k_pgsl025", "gga_k_lkt", "lp97 + 0.2*vw"}) {
    INFO(kinetic);
    const Model model = model_of(4, 4, kinetic, pbe);
    const Solution atom = minimum_of(model);
    // From the profile alone, by code that the minimiser does not use.
    const auto energy = [&](LogDensity density, double bump) {
      density.coefficients.segment(20, 10).array() += bump;
      density::Profile profile = profile_of(model, density);
      profile.spins[0] = 4 / profile.integral(profile.spins[0].rho) * profile.spins[0];
      const Array &r = profile.points(), &rho = profile.spins[0].rho;
      const Array enclosed = profile.panels->antiderivative(4 * pi * r.square() * rho);
      return functionals::energy(functionals::parse(kinetic).functional, profile) +
             functionals::energy(functionals::parse("pbe").functional, profile) +
             profile.integral(rho * (enclosed - 4) / r);
    };
    const double lowest = energy(atom.density, 0);
    CHECK_THAT(lowest, within(atom.energy.total(), 1e-8));
    const double up = energy(atom.density, 1e-3) - lowest, down = energy(atom.density, -1e-3) - lowest;
    CHECK(up > 0);
    CHECK_THAT(down, relative(up, 0.01));
    const Solution finer = minimum_of(model, 2);
    CHECK_THAT(finer.energy.total(), within(atom.energy.total(), 1e-9));
    CHECK_THAT(finer.density.coefficients[0], within(atom.density.coefficients[0], 1e-6));
  }
}

TEST_CASE("the Hessian is the derivative of the gradient") {
  const Model model = model_of(3, 2.5, "ge4 + 0.3*lp97", {.method = scf::Method::pbe});
  const LogDensity density = first_density(model);
  const Grid grid(density);
  const State state(model, grid, density.coefficients);
  // The Hartree potential far out assumes the right number of electrons, so the change must keep it.
  const Vector n = grid.moments(state.charge);
  Vector change = Array::LinSpaced(grid.splines(), 0, 9).sin();
  change.array() -= change.dot(n) / n.sum();
  const auto gradient = [&](double step) {
    return energy_gradient(model, grid, State(model, grid, density.coefficients + step * change));
  };
  const Vector expected = (gradient(1e-5) - gradient(-1e-5)) / 2e-5;
  const Vector found = (second_variation(model, grid, state) + residual_curvature(model, grid, state, 0)) * change;
  CHECK((found - expected).norm() < 1e-6 * expected.norm());
}

TEST_CASE("an anion is bound only up to a critical charge") {
  // Bosons in Hartree's theory bind up to N = 1.21 Z, as quoted by Hundertmark, Pattakos and Schulz, arXiv 2504.18487.
  CHECK(minimize(model_of(1, 1.20, "vw", hartree_alone)).outcome == Outcome::minimum);
  CHECK(minimize(model_of(1, 1.22, "vw", hartree_alone)).outcome == Outcome::unbound);
  for (const char* kinetic : {"tf + 0.2*vw", "ge4", "tf"})
    CHECK(minimize(model_of(17, 18, kinetic)).outcome == Outcome::unbound);
}

TEST_CASE("what is found in place of a minimum") {
  const std::vector<std::pair<std::string, Outcome>> cases{
      // F is bounded, or is concave in q.
      {"gga_k_apbe", Outcome::not_smooth},
      {"pc07", Outcome::not_smooth},
      // F is negative, vanishes at large s, or grows as ρ^{-1/3} alone; the last has a term in ρ ln ρ.
      {"tf - 0.1*vw", Outcome::collapse},
      {"kinetic(1/(1 + p))", Outcome::collapse},
      {"lda_k_zlp", Outcome::collapse},
      {"gga_k_gds08", Outcome::collapse},
      // A small change of TF + vW keeps its solution, but short ripples now gain from the term in q².
      {"kinetic(1 + 5*p/3 - 0.01*q^2/(1 + q^2))", Outcome::saddle},
      {"kinetic(1 + sqrt(1 - p))", Outcome::undefined}};
  for (const auto& [kinetic, outcome] : cases) {
    const Result result = minimize(model_of(10, 10, kinetic));
    INFO(kinetic << ": " << result.explanation);
    CHECK(result.outcome == outcome);
    CHECK(result.minima.empty());
  }
  // By Sobolev's inequality a little of −TF leaves the kinetic energy positive, and by scaling more of it does not.
  CHECK(minimum_of(model_of(10, 10, "vw - 0.2*tf")).energy.kinetic > 0);
  CHECK(minimize(model_of(10, 10, "vw - 0.5*tf")).outcome == Outcome::collapse);
}

TEST_CASE("a barrier in F(s) gives several minima, the lowest first") {
  const Result result = minimize(model_of(2, 2, "kinetic(1 + 5*p/3 + 4*exp(-4*(s - 1)^2) + 0.1*q^2)"));
  REQUIRE(result.minima.size() > 1);
  CHECK(result.minima[0].energy.total() < result.minima[1].energy.total() - 1e-4);
  for (const Solution& minimum : result.minima) CHECK_THAT(virial(minimum), within(0, 1e-9));
}
