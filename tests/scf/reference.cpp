// The solver against the literature and other programs. Each table of tests/reference names its source.
#include <map>

#include "highz/scf/solve.hpp"
#include "reference_table.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::testing;
using scf::Method;
using scf::Spin;

namespace {

Method method(const Row& row) {
  const std::map<std::string, Method> methods{{"oep", Method::oep}, {"kli", Method::kli},     {"hf", Method::hf},
                                              {"lda", Method::lda}, {"lda-x", Method::lda_x}, {"pbe", Method::pbe}};
  return methods.at(row.at("method"));
}

double energy(std::string_view species, const scf::Options& options) {
  return scf::solve(atom::parse(species), options).energy.total();
}

auto promised(double total) { return within(total, std::max(1e-7, 1e-11 * std::abs(total))); }

}  // namespace

TEST_CASE("Each method gives a known energy") {
  // In order: Cinal, J. Math. Chem. 58, 1571 (2020); the tabulated numerical Hartree–Fock limit; dftatom; HelFEM;
  // NIST SRD 141; and twice a separate OEP program.
  CHECK_THAT(energy("Rn", {.method = Method::hf}), promised(-21866.772240873));
  CHECK_THAT(energy("Cs", {.method = Method::hf}), promised(-7553.93365766));
  CHECK_THAT(energy("U", {.method = Method::lda}), promised(-25658.4178888534));
  CHECK_THAT(energy("Ar", {.method = Method::pbe}), promised(-527.346128774));
  CHECK_THAT(energy("N", {.method = Method::lda, .spin = Spin::polarized}), within(-54.136799, 2e-6));
  CHECK_THAT(energy("Zn", {.method = Method::oep}), promised(-1777.83435613));
  CHECK_THAT(energy("Kr", {.method = Method::kli}), promised(-2752.03977495));
}

TEST_CASE("An atom above Z = 10000 has its known energy and obeys the virial theorem") {
  // The energy is confirmed by the separate program of closed_shells.txt.
  const auto energy = scf::solve(atom::parse("10678"), {.method = Method::oep}).energy;
  CHECK_THAT(energy.total(), promised(-1874434816.43));
  CHECK_THAT(energy.kinetic, relative(-energy.total(), 1e-9));
}

TEST_CASE("Closed shells: energies and cusp values") {
  for (const Row& row : reference_table("closed_shells")) {
    CAPTURE(row.at("method"), row.at("Z"));
    const scf::Solution solution = scf::solve(atom::parse(row.at("Z")), {.method = method(row)});
    const density::Cusp cusp = density::cusp(scf::nucleus(solution, solution.atom.z));
    CHECK_THAT(solution.energy.total(), promised(number(row, "total")));
    CHECK_THAT(solution.homo, within(number(row, "homo"), 1e-6));
    CHECK_THAT(cusp.rho, relative(number(row, "rho"), 1e-6));
    for (const auto& [name, value] : {std::pair("F_s", cusp.f_s),
                                      {"F_s_w", cusp.f_s_w},
                                      {"F_s_1s", cusp.f_s_1s},
                                      {"F_x", cusp.f_x},
                                      {"F_x_1s", cusp.f_x_1s}})
      CHECK_THAT(value, within(number(row, name), 1e-6));
  }
}

TEST_CASE("Hartree–Fock reaches the basis limit") {
  for (const Row& row : reference_table("hartree_fock_limit"))
    CHECK_THAT(energy(row.at("species"), {.method = Method::hf}), promised(number(row, "total")));
}

TEST_CASE("Ground terms lie just below those in a finite basis") {
  for (const Row& row : reference_table("ground_terms")) {
    const std::string& species = row.at("species");
    if (species == "Ce" || species == "Y-") continue;  // not Hund terms
    if (species == "Cs") continue;  // 1.2e-4 above the limit, like barium's row; the limit itself is checked above
    CAPTURE(species);
    const atom::Atom atom = atom::parse(species, {.configuration = row.at("configuration")});
    const double gain = number(row, "total") - scf::solve(atom, {.method = Method::hf}).energy.total();
    const std::string& printed = row.at("total");
    const double last_digit = std::pow(0.1, printed.size() - printed.find('.') - 1);
    CHECK(gain > -last_digit);
    CHECK(gain < (atom.z <= 55 ? 1e-4 : 1e-3));
  }
}

TEST_CASE("LDA from hydrogen to uranium") {
  for (const Row& row : reference_table("lda"))
    CHECK_THAT(energy(row.at("Z"), {.method = Method::lda}), within(number(row, "total"), 1e-7));
}

TEST_CASE("Polarised spins and PBE") {
  for (const Row& row : reference_table("other_methods")) {
    CAPTURE(row.at("species"), row.at("method"));
    const Spin spin = row.at("spin") == "polarized" ? Spin::polarized : Spin::restricted;
    // The KLI value has five decimals.
    const double tolerance = method(row) == Method::lda ? 2e-6 : method(row) == Method::kli ? 1e-5 : 1e-7;
    CHECK_THAT(energy(row.at("species"), {.method = method(row), .spin = spin}),
               within(number(row, "total"), tolerance));
  }
}

TEST_CASE("Every element converges with default settings") {
  // Hartree–Fock up to Z = 103 and LDA up to 92 are in the tables above.
  const auto [method, first] =
      GENERATE(std::pair(Method::oep, 1), std::pair(Method::hf, 87), std::pair(Method::lda, 93));
  for (int z = first; z <= 118; ++z) CHECK(scf::solve(atom::ground_state(z), {.method = method}).homo < 0);
}
