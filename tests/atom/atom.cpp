#include "highz/atom/atom.hpp"

#include <algorithm>
#include <map>
#include <random>

#include "highz/atom/terms.hpp"
#include "highz/core/error.hpp"
#include "reference_table.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::atom;
using namespace highz::testing;

namespace {

double coefficient(const std::string& configuration, Term term, int a, int b, int k, bool exchange = false) {
  for (const auto& integral : open_shell_energy(parse_configuration(configuration), term))
    if (integral.a == a && integral.b == b && integral.k == k && integral.exchange == exchange)
      return integral.coefficient;
  return 0;
}

/// The form in which Slater tabulates the terms.
double above_average(const std::string& configuration, int a, int b, int k, bool exchange = false) {
  return coefficient(configuration, Term::ground, a, b, k, exchange) -
         coefficient(configuration, Term::average, a, b, k, exchange);
}

/// The whole coefficient of F^k(a, a) for one shell.
double self_coefficient(const Shell& shell, Term term, int k) {
  const double ensemble = (k == 0 ? 0.5 : 0) - three_j_squared(shell.l, shell.l, k) / 4;
  return shell.occupation * shell.occupation * ensemble + coefficient(to_string({shell}), term, 0, 0, k);
}

}  // namespace

TEST_CASE("A species reads the same in every form") {
  for (const auto* form : {"Ne", "NE", "neon", " Neon\t", "10", "Z=10", "z = 10", "Z10", "Ne0+"})
    CHECK(parse(form) == Atom{10, {{1, 0, 2}, {2, 0, 2}, {2, 1, 6}}});
  for (const auto* form : {"Fe2+", "fe+2", "FE++", "iron 2+", "Fe 2 +", "Fe^2+", "Fe²⁺", "26+2", "Z=26 2+"})
    CHECK(parse(form) == Atom{26, parse_configuration("[Ar] 3d6")});
  for (const auto* form : {"Cl-", "cl1-", "Cl-1", "Cl−"}) CHECK(parse(form) == Atom{17, madelung(18)});
  CHECK(parse("Z=200000").electrons() == 200000);
  for (const auto* name : {"H", "Fe2+", "O2-", "Ne0.25+", "Og", "Z2022", "Z2022+", "Z2022+20", "Z200000+0.1"})
    CHECK(label(parse(name)) == name);
  for (int z = 1; z <= 120; ++z) CHECK(parse(symbol(z)).z == z);
}

TEST_CASE("Bad species are refused with the cause") {
  for (const auto* form : {"", "Xx", "Fe2", "Fe+-", "Fe2++", "Fe2+3", "Z=", "1e3", "Ne Ar", "+", "Fe1.2.3+"})
    CHECK_THROWS_WITH(parse(form), mentions("unknown species"));
  for (const auto* form : {"0", "-5", "10.5", "1100001", "99999999999999999999"})
    CHECK_THROWS_WITH(parse(form), mentions("between 1 and 1100000"));
  CHECK_THROWS_WITH(parse("H+"), mentions("no electrons"));
  CHECK_THROWS_WITH(parse("H99-"), mentions("limit"));
  CHECK_THROWS_WITH(parse("H", {.charge = NAN}), mentions("finite"));
  CHECK_THROWS_WITH(parse("Fe2+", {.charge = 1}), mentions("has charge 2"));
  CHECK_THROWS_WITH(parse("Fe2+", {.configuration = "[Ar] 3d5"}), mentions("23 electrons"));
}

TEST_CASE("Ground configurations are those of NIST") {
  const std::map<std::string, std::string> known{
      {"Cr", "[Ar] 3d5 4s1"},         {"Pd", "[Kr] 4d10"},          {"Gd", "[Xe] 4f7 5d1 6s2"},
      {"U", "[Rn] 5f3 6d1 7s2"},      {"Lr", "[Rn] 5f14 7s2 7p1"},  {"Og", "[Rn] 5f14 6d10 7s2 7p6"},
      {"Fe3+", "[Ar] 3d5"},           {"Cu2+", "[Ar] 3d9"},         {"Eu3+", "[Xe] 4f6"},
      {"Pb2+", "[Xe] 4f14 5d10 6s2"}, {"U4+", "[Rn] 5f2"},          {"Fe16+", "[He] 2s2 2p6"},
      {"W28+", "[Kr] 4d10"},          {"U32+", "[Kr] 4d10 4f14"},   {"U91+", "1s1"},
      {"O2-", "[He] 2s2 2p6"},        {"Fe0.5+", "[Ar] 3d6 4s1.5"}, {"F0.3-", "[He] 2s2 2p5.3"}};
  for (const auto& [species, configuration] : known) CHECK(abbreviate(parse(species).shells) == configuration);
  CHECK(abbreviate(parse("Cr", {.madelung = true}).shells) == "[Ar] 3d4 4s2");
  CHECK(parse("Fe", {.configuration = "[Ar] 3d6"}) == parse("Fe", {.charge = 2}));
  for (int z = 1; z <= 130; ++z)
    for (int charge = -3; charge < z; ++charge) REQUIRE(ground_state(z, charge).charge() == charge);
}

TEST_CASE("Configurations and terms agree with the tables of Koga and Thakkar") {
  for (const Row& row : reference_table("ground_terms")) {
    const std::string &species = row.at("species"), &configuration = row.at("configuration"), &term = row.at("term");
    INFO(species);
    // The tables' Pd⁻ and Bk and Lr are not the measured ground states, and their Ce and Y⁻ are not Hund terms.
    if (species != "Pd-" && species != "Bk" && species != "Lr")
      CHECK(parse(species).shells == parse_configuration(configuration));
    if (species != "Ce" && species != "Y-") CHECK(ground_term(parse_configuration(configuration)) == term);
  }
}

TEST_CASE("The noble series ends on full p shells") {
  CHECK(noble_series(2310) == std::vector{2,   10,  18,  36,  54,  86,   118,  168,  218,  290,  362,
                                          460, 558, 686, 814, 976, 1138, 1338, 1538, 1780, 2022, 2310});
  CHECK(noble_series(102338).back() == 102338);
  CHECK(noble_series(1).empty());
  CHECK(parse("2022").shells.back() == Shell{21, 1, 6});
}

TEST_CASE("Configurations go to text and back") {
  for (const auto* form : {"[ar]3D6 4S2", "[Ar] 4s2, 3d^6", " [ Ar ] 3d(6) 4s(2) 4p0\r\n", "[Ar] 3d⁶ 4s²"})
    CHECK(parse_configuration(form) == parse("Fe").shells);
  std::mt19937 random(1);
  for (int trial = 0; trial < 20; ++trial) {
    Configuration shells = madelung(std::uniform_real_distribution(1.0, 1.0 * max_z)(random));
    shells[random() % shells.size()].occupation *= std::pow(0.3, trial);
    REQUIRE(parse_configuration(to_string(shells)) == shells);
    REQUIRE(parse_configuration(abbreviate(shells)) == shells);
  }
  const std::map<std::string, std::string> faults{
      {"", "no electrons"}, {"1s3", "0 to 2"},    {"1s-1", "0 to 2"},    {"2d1", "no shell 2d"},
      {"[He] 1s", "twice"}, {"[Fe] 4p", "noble"}, {"[Ar 4s", "closing"}, {"1s22s2", "at '1s22s2'"},
      {"1j2", "at '1j2'"},  {"999s", "limits"}};
  for (const auto& [text, cause] : faults) CHECK_THROWS_WITH(parse_configuration(text), mentions(cause));
}

TEST_CASE("3j symbols have their known values and sum rule") {
  CHECK_THAT(three_j_squared(1, 1, 2), relative(2.0 / 15, 1e-15));
  CHECK_THAT(three_j_squared(2, 3, 3), relative(4.0 / 105, 1e-15));
  CHECK(three_j_squared(1, 1, 1) == 0);
  CHECK(three_j_squared(1, 1, 4) == 0);
  double sum = 0;
  for (int k = 0; k <= 700; ++k) sum += (2 * k + 1) * three_j_squared(300, 257, k);
  CHECK_THAT(sum, within(1, 1e-13));
}

TEST_CASE("Hund terms lie below the average as in Slater's tables") {
  CHECK_THAT(above_average("2p2", 0, 0, 2), within(-3.0 / 25, 1e-14));
  CHECK_THAT(above_average("2p3", 0, 0, 2), within(-9.0 / 25, 1e-14));
  CHECK_THAT(above_average("2p4", 0, 0, 2), within(-3.0 / 25, 1e-14));
  CHECK_THAT(above_average("3d2", 0, 0, 2), within(-58.0 / 441, 1e-14));
  CHECK_THAT(above_average("3d2", 0, 0, 4), within(5.0 / 441, 1e-14));
  CHECK_THAT(above_average("3d5", 0, 0, 4), within(-175.0 / 441, 1e-14));
  CHECK_THAT(above_average("1s 2s", 0, 1, 0, true), within(-0.5, 1e-14));
  CHECK_THAT(above_average("2s 2p", 0, 1, 1, true), within(-1.0 / 6, 1e-14));
  // Condon and Shortley: pd ³F = F₀ + 2F₂ − 6G₁ − 3G₃ and f² ³H = F₀ − 25F₂ − 51F₄ − 13F₆.
  CHECK_THAT(above_average("2p 3d", 0, 1, 2), within(2.0 / 35, 1e-14));
  CHECK_THAT(above_average("2p 3d", 0, 1, 1, true), within(-6.0 / 15 + 1.0 / 15, 1e-14));
  CHECK_THAT(above_average("2p 3d", 0, 1, 3, true), within(-3.0 / 245 + 3.0 / 70, 1e-14));
  CHECK_THAT(self_coefficient({4, 3, 2}, Term::ground, 4), within(-51.0 / 1089, 1e-14));
  CHECK(open_shell_energy(madelung(54), Term::ground).empty());
  CHECK(ground_term(parse("Fe").shells) == "5D");
  CHECK(ground_term(madelung(6.5)).empty());
}

TEST_CASE("Angular coefficients keep their exact limits at any l") {
  const int l = GENERATE(0, 1, 4, 30);
  const int k = l / 2 * 2;
  const double half = 2 * l + 1;
  for (const Term term : {Term::ground, Term::average}) {
    CHECK_THAT(self_coefficient({l + 1, l, 1}, term, k), within(0, 1e-12));
    const auto energy = [&](double q) { return self_coefficient({l + 1, l, q}, term, k); };
    CHECK_THAT(energy(half + 0.25), within(0.75 * energy(half) + 0.25 * energy(half + 1), 1e-11));
  }
  // A half-filled shell is spherical, with one spin.
  CHECK_THAT(self_coefficient({l + 1, l, half}, Term::ground, k),
             within(half * half / 2 * ((k == 0 ? 1 : 0) - three_j_squared(l, l, k)), 1e-11));
}
