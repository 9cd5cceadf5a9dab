// Hybrid functionals, and the multipoles of their short-range interactions.
#include "functionals/exact_exchange.hpp"
#include "highz/core/error.hpp"
#include "highz/functionals/kohn_sham.hpp"
#include "highz/scf/solve.hpp"
#include "reference_table.hpp"
#include "scf/exchange/short_range.hpp"
#include "thread_team.hpp"

using namespace highz;
using namespace highz::testing;
using scf::Method;
using scf::Spin;
using Form = radial::ShortRange::Form;

namespace {

scf::Solution solve_hybrid(const std::string& species, const std::string& xc, scf::Options options = {}) {
  options.method = Method::libxc;
  options.xc = xc;
  return scf::solve(atom::parse(species), options);
}

double on_orbitals(const std::string& text, const scf::Solution& solution) {
  const functionals::NamedFunctional named =
      functionals::parse(text, functionals::printed_y_w, functionals::printed_x_u, scf::short_range_source(solution));
  return functionals::energy(named.functional, scf::profile(solution));
}

/// ∫∫ n V_k n for n = r^{k+2} exp(−r²), whose Hankel transform is (√π/4) (q/2)^k exp(−q²/4). The transform of the
/// interaction is 4π/q² times 1 − exp(−q²/4ω²), or times q²/(q² + ω²). The trapezoidal rule in ln q is exact to
/// round-off.
double in_momentum_space(radial::ShortRange interaction, int k) {
  constexpr double step = 0.02;
  double sum = 0;
  for (int i = -2000; i < 200; ++i) {
    const double q = std::exp(i * step);
    const double x = std::pow(q / interaction.omega, 2);
    const double factor = interaction.form == Form::erfc ? -std::expm1(-x / 4) : x / (1 + x);
    sum += step * q * std::pow(q / 2, 2 * k) * std::exp(-q * q / 2) * factor;
  }
  return (2 * k + 1) * sum / 8;
}

}  // namespace

TEST_CASE("Short-range multipoles give the energies that momentum space gives") {
  const radial::Mesh mesh = radial::Mesh::exponential(1, 10, 12);
  const radial::ShortRange interaction{GENERATE(Form::erfc, Form::yukawa), GENERATE(1e-6, 0.4, 5.0, 60.0, 1e4)};
  const radial::ShortRangeMultipoles multipoles(mesh, interaction, 20);
  for (const int k : {0, 1, 6, 20}) {
    CAPTURE(interaction.form, interaction.omega, k);
    const Array n = mesh.r().pow(k + 2) * (-mesh.r().square()).exp();
    CHECK_THAT((mesh.weights() * n * multipoles.potential(k, n)).sum(),
               relative(in_momentum_space(interaction, k), 1e-10));
  }
}

TEST_CASE("The short-range potential of a Gaussian charge is a difference of error functions") {
  const radial::Mesh mesh = radial::Mesh::exponential(1, 10, 12);
  const double omega = GENERATE(0.11, 3.0);
  const Array n = 4 / std::sqrt(pi) * mesh.r().square() * (-mesh.r().square()).exp();
  const Array v = radial::ShortRangeMultipoles(mesh, {Form::erfc, omega}, 0).potential(0, n);
  const Array exact =
      mesh.r().unaryExpr([&](double r) { return (std::erf(r) - std::erf(r * omega / std::hypot(1, omega))) / r; });
  CHECK((v - exact).tail(mesh.size() - 1).abs().maxCoeff() < 1e-11);
}

TEST_CASE("Short-range exchange has its limits for a long and for a short range") {
  // The exchange hole holds one electron, also in a Hund term, and is as deep as the density of its own spin.
  const scf::Solution iron =
      scf::solve(atom::parse("Fe"), {.method = Method::hf, .spin = GENERATE(Spin::restricted, Spin::polarized)});
  CHECK_THAT(on_orbitals("hf", iron), relative(iron.energy.exchange, 1e-9));
  const double whole = iron.energy.exchange;
  CHECK_THAT(on_orbitals("sr_hf:omega=1e-4", iron), within(whole + 26 * 1e-4 / std::sqrt(pi), 1e-8));
  CHECK_THAT(on_orbitals("yukawa_hf:omega=1e-5", iron), within(whole + 26 * 1e-5 / 2, 1e-8));

  const scf::Solution zinc = scf::solve(atom::parse("Zn"), {.method = Method::hf});
  const density::Profile profile = scf::profile(zinc);
  const double contact = -profile.integral(profile.total().rho.square()) / 4;
  CHECK_THAT(on_orbitals("sr_hf:omega=1e6", zinc), relative(contact * pi / 1e12, 1e-7));
  CHECK_THAT(on_orbitals("yukawa_hf:omega=1e6", zinc), relative(contact * 4 * pi / 1e12, 1e-7));
}

TEST_CASE("Hybrids have the energies of other programs") {
  for (const Row& row : reference_table("hybrids")) {
    CAPTURE(row.at("species"), row.at("method"));
    const Spin spin = row.at("spin") == "polarized" ? Spin::polarized : Spin::restricted;
    CHECK_THAT(solve_hybrid(row.at("species"), row.at("method"), {.spin = spin}).energy.total(),
               within(number(row, "total"), number(row, "within")));
  }
}

TEST_CASE("A hybrid that is evaluated on its own solution has its own energy") {
  const std::string name = GENERATE("pbe0", "camy-b3lyp", "hyb_gga_xc_cam_b3lyp:omega=0.7:alpha=0.5");
  const scf::Solution iron = solve_hybrid("Fe", name, {.spin = GENERATE(Spin::restricted, Spin::polarized)});
  CHECK_THAT(on_orbitals(name, iron), within(iron.energy.exchange + iron.energy.correlation, 1e-8));
}

TEST_CASE("The parameters of a hybrid reach its exact exchange") {
  const auto energy = [](const char* xc) { return solve_hybrid("Be", xc).energy.total(); };
  CHECK_THAT(energy("pbe0:beta=0.4"), within(energy("0.4*hf + 0.6*gga_x_pbe + gga_c_pbe"), 1e-10));
  CHECK_THAT(energy("hyb_gga_xc_lc_blyp:omega=0.6"),
             within(energy("lr_hf:omega=0.6 + gga_x_ityh:omega=0.6 + gga_c_lyp"), 1e-10));
}

TEST_CASE("A hybrid's correlation is given apart from its exchange") {
  const auto [name, correlation] =
      GENERATE(std::pair("b3lyp", "0.81*lyp + 0.19*lda_c_vwn_rpa"), std::pair("tpssh", "tpss-c"));
  const scf::Solution lithium = solve_hybrid("Li", name, {.spin = Spin::polarized});
  CHECK_THAT(lithium.energy.correlation, within(on_orbitals(correlation, lithium), 1e-8));
}

TEST_CASE("A hybrid is solved by a team, and goes on from a saved state") {
  std::vector<std::vector<double>> states;
  const auto save = [&](const scf::Iteration& iteration) { states.push_back(iteration.state()); };
  const scf::Solution alone = solve_hybrid("Fe", "cam-b3lyp", {.spin = Spin::polarized, .on_iteration = save});
  const std::vector<double>& late = states[states.size() - 4];
  CHECK(solve_hybrid("Fe", "cam-b3lyp", {.spin = Spin::polarized, .restart = late}).energy.total() ==
        alone.energy.total());
  std::vector<double> energies(GENERATE(2, 5));
  in_team(static_cast<int>(energies.size()), [&](const Team& team) {
    energies[team.rank] = solve_hybrid("Fe", "cam-b3lyp", {.spin = Spin::polarized, .team = team}).energy.total();
  });
  for (const double energy : energies) CHECK_THAT(energy, relative(alone.energy.total(), 1e-13));
}

TEST_CASE("No hybrid is computed without one of its parts") {
  CHECK_THROWS_WITH(solve_hybrid("He", "wb97x-v"), mentions("VV10"));
  const scf::Solution helium = scf::solve(atom::parse("He"));
  const density::Profile profile = scf::profile(helium), semilocal = scf::profile(helium, {.exchange = false});
  CHECK_THROWS_WITH(functionals::parse("pbe0").functional(semilocal), mentions("needs exact exchange"));
  CHECK_THROWS_WITH(functionals::parse("hse06").functional(profile), mentions("range-separated"));
  CHECK_THROWS_AS(functionals::Libxc{"hyb_gga_xc_pbeh"}(profile), InputError);
  for (const char* name : {"pbe0", "hf + lyp"})
    CHECK_THROWS_AS(functionals::KohnShamFunctional(name, false), InputError);
}
