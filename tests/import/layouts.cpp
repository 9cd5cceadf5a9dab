// The layouts that other programs write: those that are valid are read, and the others are refused with their cause.
#include <fmt/format.h>

#include "highz/import/file.hpp"
#include "import/replaced.hpp"
#include "import/samples.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::import;
using namespace highz::testing;

namespace {

/// Oxygen with one s, one p and one d shell, whose nine functions are orthonormal by symmetry. With 1s² 2p⁶ it is a
/// neutral closed shell.
const std::string oxygen =
    "[Molden Format]\n[Atoms] AU\nO 1 8 0 0 0\n[GTO]\n1 0\ns 1\n18 1\np 1\n1.2 1\nd 1\n0.8 1\n[5D]\n";

/// A Gaussian has T = (l + 3/2) α.
constexpr double s_kinetic = 1.5 * 18, p_kinetic = 2.5 * 1.2, oxygen_kinetic = 2 * s_kinetic + 6 * p_kinetic;

/// An orbital for each occupation, of one basis function each.
std::string orbitals(const std::vector<double>& occupations, std::string_view spin = "Alpha", int first = 1) {
  std::string section = "[MO]\n";
  for (const double occupation : occupations) {
    section += fmt::format("Ene= {0}\nSpin= {1}\nOccup= {2}\n{0} 1.0\n", first, spin, occupation);
    ++first;
  }
  return section;
}

const std::vector<double> closed{2, 2, 2, 2, 0, 0, 0, 0, 0}, single{1, 1, 1, 1, 0, 0, 0, 0, 0};

void check_oxygen(const MoldenFile& file) {
  CHECK(file.molecule.nuclear_charge() == 8);
  CHECK(file.molecule.electrons() == 8);
  double up = 0;
  for (const OrbitalSet& set : file.molecule.orbitals) up += set.up.sum();
  CHECK(up == 4);
  CHECK_THAT(kinetic_energy(file.molecule), relative(oxygen_kinetic, 1e-12));
}

/// More atoms, far away and with an s function each.
std::string with_atoms(const std::vector<std::pair<std::string, int>>& atoms) {
  std::string lines, shells;
  for (int a = 2; const auto& [label, z] : atoms) {
    lines += fmt::format("{} {} {} 0 0 {}\n", label, a, z, 4 * a);
    shells += fmt::format("{} 0\ns 1\n18 1\n", a++);
  }
  return replaced(replaced(oxygen, "[GTO]", lines + "[GTO]"), "[5D]", shells + "[5D]");
}

}  // namespace

TEST_CASE("Occupations that only fill the field are refused, unless the charge confirms them") {
  const std::string all_single = oxygen + orbitals(std::vector(9, 1.0));
  CHECK_THROWS_WITH(parse_molden(all_single), mentions("placeholders"));
  CHECK_THROWS_WITH(parse_molden(all_single, 0), mentions("9 electrons"));
  CHECK(parse_molden(all_single, -1).molecule.electrons() == 9);
  // Also where they happen to give a neutral atom or a cation, and where they are all 2.
  for (const auto* nucleus : {"F 1 9", "Ne 1 10", "Mg 1 12"})
    CHECK_THROWS_WITH(parse_molden(replaced(all_single, "O 1 8", nucleus)), mentions("placeholders"));
  CHECK_THROWS_WITH(parse_molden(oxygen + orbitals(std::vector(9, 2.0))), mentions("placeholders"));
  CHECK(parse_molden(oxygen + orbitals({2, 2, 2, 2, 2, 0})).warnings.empty());
}

TEST_CASE("A missing core is named, and told from a pseudopotential") {
  const std::string valence = orbitals({2, 2, 2, 0, 0, 0, 0, 0}, "Alpha", 2);
  CHECK_THROWS_WITH(parse_molden(oxygen + valence), mentions("core orbitals of O1 are missing"));
  CHECK_THROWS_WITH(parse_molden(oxygen + valence, 2), mentions("core orbitals of O1 are missing"));
  CHECK_THROWS_WITH(parse_molden(oxygen + orbitals({0, 2, 2, 2, 0})), mentions("core orbitals"));
  CHECK_THROWS_WITH(parse_molden(replaced(oxygen, "18 1", "0.9 1") + orbitals(closed)), mentions("pseudopotentials"));

  // A 2s orbital has much density at the nucleus, here a tenth of that of 1s, and is no core for that.
  const double s = std::pow(2 * std::sqrt(18 * 1.5) / 19.5, 1.5), norm = std::sqrt(1 - s * s);
  const std::string two_s = fmt::format("Occup= 2\n1 {}\n10 {}\n", -s / norm, 1 / norm);
  CHECK_THROWS_WITH(parse_molden(replaced(oxygen, "[5D]", "s 1\n1.5 1\n[5D]") + valence + two_s),
                    mentions("core orbitals"));
  // A core hole leaves one electron.
  CHECK(parse_molden(oxygen + orbitals({1, 2, 2, 2, 0, 0, 0, 0, 0})).molecule.electrons() == 7);
}

TEST_CASE("One spin of a closed shell is doubled, with a warning") {
  for (const auto& occupations : {single, std::vector<double>{1, 1, 1, 1, 0}}) {
    const std::string content = oxygen + orbitals(occupations);
    for (const MoldenFile& file : {parse_molden(content), parse_molden(content, 0)}) {
      check_oxygen(file);
      CHECK_THAT(file.warnings.at(0), mentions("doubled"));
    }
    CHECK(parse_molden(content, 4).molecule.polarized());
    // An ion could as well be the alpha half of an open shell.
    const std::string anion = replaced(content, "O 1 8", "N 1 7");
    CHECK_THROWS_WITH(parse_molden(anion), mentions("-1 for a closed shell"));
    CHECK(parse_molden(anion, -1).molecule.electrons() == 8);
  }
  CHECK_THROWS_WITH(parse_molden(oxygen + orbitals({1, 1, 1, 1}), 0), mentions("truncated"));
  CHECK_THROWS_WITH(parse_molden(oxygen + "[Molpro variables]\n_NELEC= 7.0\n" + orbitals(single)),
                    mentions("no beta orbitals"));

  const std::string one_electron = replaced(std::string(samples::molden), "Occup= 2", "Occup= 1");
  CHECK(parse_molden(one_electron).molecule.electrons() == 1);
  CHECK_THAT(parse_molden(one_electron).warnings.at(0), mentions("one spin"));
  CHECK(parse_molden(one_electron, 1).warnings.empty());
  CHECK(parse_molden(one_electron, 0).molecule.electrons() == 2);
}

TEST_CASE("Natural occupations that stand in place of the energies are not taken for a closed shell") {
  std::string content = oxygen + "[MO]\n";
  for (int i = 1; const double occupation : {2.0, 1.98, 1.97, 1.02, 0.98, 0.05}) {
    content += fmt::format("Ene= {}\nOccup= {}\n{} 1\n", occupation, i <= 4 ? 1 : 0, i);
    ++i;
  }
  CHECK_THROWS_WITH(parse_molden(content), mentions("under Ene="));
}

TEST_CASE("Files in a row are joined if they are the two spins, or the same") {
  const std::string alpha = oxygen + orbitals(single), beta = oxygen + orbitals(single, "Beta");
  const std::string paired = oxygen + orbitals(closed);
  const std::string thrice = paired + paired + paired;
  for (const std::string& content : {alpha + beta, beta + alpha, alpha + replaced(beta, "[MO]\n", ""), thrice}) {
    check_oxygen(parse_molden(content));
    CHECK(parse_molden(content).warnings.empty());
  }
  const Molecule cation = parse_molden(alpha + oxygen + orbitals({1, 1, 1, 0, 0, 0, 0, 0, 0}, "Beta")).molecule;
  CHECK_THAT(kinetic_energy(cation), relative(oxygen_kinetic - p_kinetic, 1e-12));
  CHECK(cation.polarized());

  for (const std::string& content : {alpha + replaced(beta, "8 0 0 0", "8 0 0 1"), alpha + replaced(beta, "1.2", "1.3"),
                                     paired + oxygen + orbitals({2, 2, 2, 0, 2})})
    CHECK_THROWS_WITH(parse_molden(content), mentions("second wave function"));
  CHECK_THROWS_WITH(parse_molden(alpha + oxygen), mentions("truncated"));
  CHECK_THROWS_WITH(parse_molden(beta), mentions("only beta"));
}

TEST_CASE("Ghost atoms carry basis functions and no charge") {
  const std::string kept = with_atoms({{"O", 8}, {"H", 1}}), filled = orbitals(closed);
  check_oxygen(parse_molden(with_atoms({{"GHOST-O", 0}, {"X", 0}}) + "[Pseudo]\nO 1 8\nO 2 0\nH 3 0\n" + filled));
  check_oxygen(parse_molden(kept + "[Pseudo]\nO 2 0\nH 3 0\n" + filled));
  for (const std::string& atoms : {kept, with_atoms({{"H", 1}, {"H", 1}}), with_atoms({{"He", 2}})}) {
    check_oxygen(parse_molden(atoms + filled));
    CHECK_THAT(parse_molden(atoms + filled).warnings.at(0), mentions("ghost"));
  }
  const std::string anion = kept + orbitals({2, 2, 2, 2, 2, 0});
  CHECK_THROWS_WITH(parse_molden(anion), mentions("ghost"));
  CHECK(parse_molden(anion, -2).molecule.nuclei.size() == 1);

  // One bare proton stays, unless the charge says otherwise.
  const std::string proton = with_atoms({{"H", 1}}) + filled;
  CHECK(parse_molden(proton).molecule.nuclei.size() == 2);
  CHECK_THAT(parse_molden(proton).warnings.at(0), mentions("ghost"));
  CHECK(parse_molden(proton, 1).warnings.empty());
  check_oxygen(parse_molden(proton, 0));
}

TEST_CASE("Orbitals that are not orthonormal get their likely cause") {
  const std::string clean(samples::molden);
  CHECK_THROWS_WITH(parse_molden(replaced(replaced(clean, "0.5568242238", "5.57E-01"), "1.1361089708", "1.14E+00")),
                    mentions("only 2 digits") && mentions("NDIGITS"));
  CHECK_THROWS_WITH(parse_molden(replaced(clean, "] AU", "] Angs")), mentions("unit in [Atoms]"));
  const std::string short_of_h = replaced(orbitals(closed), "4 1.0\n", "4 0.99900000\n");
  CHECK_THROWS_WITH(parse_molden(replaced(oxygen, "[5D]", "g 1\n1 1\n[5D]") + short_of_h), mentions("h shells"));
}

TEST_CASE("Natural orbitals of an open shell bring a warning") {
  const auto warnings = [](const std::vector<double>& occupations, std::string_view nucleus) {
    return parse_molden(replaced(oxygen, "O 1 8", nucleus) + orbitals(occupations)).warnings;
  };
  CHECK_THAT(warnings({2, 0.99, 0.99, 0.99, 0.03}, "B 1 5").at(0), mentions("open shell"));
  CHECK_THAT(warnings({2, 1.98, 1, 1, 0.02}, "C 1 6").at(0), mentions("open shell"));
  CHECK_THAT(warnings({2, 2, 2, 2, 0.2, 0.2, 0.2, 0.2, 0.2}, "F 1 9").at(0), mentions("open shell"));
  CHECK(warnings({2, 1.98, 1.98, 1.9, 0.1, 0.04}, "O 1 8").empty());
}

TEST_CASE("Other formats get the command that converts them") {
  const auto [format, opening] = GENERATE(table<std::string, std::string>({
      {"fchk", "Neon(1)\nSP        RHF        STO-3G\nNumber of atoms                 I                1\n"},
      {"wfn", " S(2)\nGTO         5 MOL ORBITALS     15 PRIMITIVES        1 NUCLEI\n"},
      {"wfx", "<Title>\nNeon\n</Title>\n<Number of Nuclei>\n1\n"},
      {"molekel", "$MKL\n#\n$CHAR_MULT\n0 1\n"},
      {"mwfn", "# Generated by Multiwfn\nWfntype=   0\n"},
  }));
  CHECK_THROWS_WITH(parse(opening, {}, "ne.x"),
                    mentions("iodata-convert --allow-changes --infmt " + format + " ne.x ne.x.molden"));
  CHECK_THROWS_WITH(parse(opening, {}, "-it's $x"), mentions(R"( './-it'\''s $x' './-it'\''s $x.molden')"));
}
