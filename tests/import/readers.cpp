#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "highz/core/error.hpp"
#include "highz/core/linear_algebra.hpp"
#include "highz/core/text.hpp"
#include "highz/import/file.hpp"
#include "import/replaced.hpp"
#include "import/samples.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::import;
using namespace highz::testing;

namespace {

struct Function {
  int atom, l;
  /// Such as "xxy"; empty for a spherical function.
  std::string monomial;
  int m;
};

/// HeH⁺ with a contracted shell of each l on both atoms, written out here without the library's tables and integrals.
struct Sample {
  static constexpr std::array<std::array<double, 2>, 2> primitives{{{2.1, 0.4}, {0.6, 0.7}}};
  std::vector<Nucleus> nuclei{{2, {0.1, -0.2, 0.3}}, {1, {0.9, 0.5, 1.2}}};
  bool spherical;
  std::vector<Function> functions;
  /// The norm of each function before it is normalised.
  Array norms;
  Matrix orbitals;

  explicit Sample(bool is_spherical) : spherical(is_spherical) {
    const std::array monomials{"1", "x y z", "xx yy zz xy xz yz", "xxx yyy zzz xyy xxy xxz xzz yzz yyz xyz",
                               "xxxx yyyy zzzz xxxy xxxz yyyx yyyz zzzx zzzy xxyy xxzz yyzz xxyz yyxz zzxy"};
    for (int atom = 0; atom < 2; ++atom)
      for (int l = 0; l <= 4; ++l) {
        if (spherical && l >= 2)
          for (int i = 0; i <= 2 * l; ++i) functions.push_back({atom, l, "", i % 2 == 1 ? (i + 1) / 2 : -i / 2});
        else
          for (const auto name : text::words(monomials[l])) functions.push_back({atom, l, std::string(name), 0});
      }
    // On Gaussians the trapezoidal rule converges faster than exponentially.
    const double step = 0.24;
    std::vector<double> lattice;
    for (int i = -26; i <= 26; ++i)
      for (int j = -26; j <= 26; ++j)
        for (int k = -26; k <= 26; ++k)
          if (std::hypot(i, j, k) < 26) lattice.insert(lattice.end(), {0.5 + step * i, step * j, 0.7 + step * k});
    const Points points = Eigen::Map<Eigen::Array3Xd>(lattice.data(), 3, std::ssize(lattice) / 3).transpose();
    const Matrix weighted = std::pow(step, 1.5) * values(points);
    norms = weighted.colwise().norm();
    std::mt19937 random(3);
    const Matrix start = Matrix::NullaryExpr(norms.size(), 2, [&] { return std::normal_distribution()(random); });
    const Matrix on_grid = weighted * (start.array().colwise() / norms).matrix();
    const auto [lengths, directions] = symmetric_eigensystem(on_grid.transpose() * on_grid);
    orbitals = start * directions * lengths.cwiseSqrt().cwiseInverse().asDiagonal();
  }

  Matrix values(const Points& points) const {
    Matrix result(points.rows(), functions.size());
    for (Index j = 0; j < result.cols(); ++j)
      for (Index i = 0; i < points.rows(); ++i) {
        const auto& [atom, l, monomial, m] = functions[j];
        const Point r = points.row(i).matrix().transpose() - nuclei[atom].position;
        double value = 0;
        for (const auto& [alpha, c] : primitives)
          value += c * std::pow(alpha, 0.75 + l / 2.0) * std::exp(-alpha * r.squaredNorm());
        for (const char axis : monomial) value *= axis == '1' ? 1 : r[axis - 'x'];
        if (const double phi = m * std::atan2(r.y(), r.x()); monomial.empty())
          value *= std::pow(r.norm(), l) * std::assoc_legendre(l, std::abs(m), r.z() / r.norm()) *
                   (m < 0 ? -std::sin(phi) : std::cos(phi));
        result(i, j) = value;
      }
    return result;
  }

  /// `scale` gives what a program multiplies the coefficient of a normalised function by.
  std::string file(bool raw_primitives, const std::function<double(const Function&)>& scale) const {
    std::string content = "[Molden Format]\n[Atoms] AU\nHe 1 2 0.1 -0.2 0.3\nH 2 1 0.9 0.5 1.2\n[GTO]\n";
    for (int atom = 1; atom <= 2; ++atom) {
      content += fmt::format("{} 0\n", atom);
      for (int l = 0; l <= 4; ++l) {
        content += fmt::format(" {} 2 1.00\n", "spdfg"[l]);
        for (const auto& [alpha, c] : primitives)
          content += fmt::format(" {} {}\n", alpha, raw_primitives ? c * std::pow(alpha, 0.75 + l / 2.0) : c);
      }
    }
    content += spherical ? "[5D]\n[9G]\n[MO]\n" : "[MO]\n";
    for (int i = 0; i < 2; ++i) {
      content += "Ene= -1\nSpin= Alpha\nOccup= 1\n";
      for (Index j = 0; j < orbitals.rows(); ++j)
        content += fmt::format("{} {}\n", j + 1, orbitals(j, i) * scale(functions[j]));
    }
    return content;
  }

  void check(const std::string& content, const std::string& convention) const {
    const MoldenFile read = parse_molden(content, 1);
    CHECK_THAT(read.convention, mentions(convention));
    const Points points{{0.3, 0.4, -0.5}, {1.5, 0.2, 0.8}, {-0.7, 1.1, 2.0}};
    const Array expected = (values(points) * (orbitals.array().colwise() / norms).matrix()).rowwise().squaredNorm();
    CHECK((fields(read.molecule, points)[0].rho / expected - 1).abs().maxCoeff() < 1e-9);
  }
};

/// Π (2n − 1)!! over the powers of x, y and z; 1 for s and p.
double moment(const std::string& monomial) {
  double product = 1;
  for (const char axis : {'x', 'y', 'z'})
    for (auto n = std::count(monomial.begin(), monomial.end(), axis); n > 0; --n)
      product *= static_cast<double>(2 * n - 1);
  return product;
}

double axial_moment(const Function& f) { return moment(std::string(f.l, 'x')); }

double one(const Function&) { return 1; }

}  // namespace

TEST_CASE("Spherical shells up to g read right under each convention") {
  const Sample sample(true);
  sample.check(sample.file(false, one), "contractions renormalised");
  sample.check(replaced(sample.file(false, one), "[5D]\n[9G]\n", ""), "contractions renormalised");
  sample.check(sample.file(true, [](const Function& f) { return std::abs(f.m) >= 3 ? -1 : 1; }), "ORCA");
  CHECK_THROWS_WITH(parse_molden(sample.file(false, [](const Function& f) { return f.m == 2 ? -1 : 1; })),
                    mentions("not orthonormal"));

  // ∇ρ, ∇²ρ and τ of the same orbitals, against differences and the analytic integrals.
  const Molecule molecule = parse_molden(sample.file(false, one), 1).molecule;
  const double h = 1e-4;
  Points points = Point(0.4, -0.6, 0.9).transpose().replicate(7, 1);
  points.topRows(3) += h * Matrix::Identity(3, 3).array();
  points.middleRows(3, 3) -= h * Matrix::Identity(3, 3).array();
  const density::Fields at = fields(molecule, points)[0];
  for (int axis = 0; axis < 3; ++axis)
    CHECK_THAT(at.gradient(6, axis), within((at.rho[axis] - at.rho[axis + 3]) / (2 * h), 1e-7));
  CHECK_THAT(at.laplacian[6], within((at.rho.head(6).sum() - 6 * at.rho[6]) / (h * h), 1e-6));
  const density::Profile whole = profile(molecule, multicentre_grid(molecule, 2));
  CHECK_THAT(whole.integral(whole.total().tau), relative(kinetic_energy(molecule), 1e-9));
}

TEST_CASE("Cartesian shells up to g read right under each convention") {
  const Sample sample(false);
  sample.check(sample.file(false, one), "contractions renormalised");
  sample.check(sample.file(true, one), "primitive norms");
  sample.check(sample.file(false, [](const Function& f) { return std::sqrt(axial_moment(f) / moment(f.monomial)); }),
               "x^l");
  sample.check(sample.file(false, [](const Function& f) { return 1 / std::sqrt(moment(f.monomial)); }), "as xy");
  sample.check(sample.file(false, [](const Function& f) { return 1 / std::sqrt(axial_moment(f)); }), "Turbomole");
  // For d, the coefficients lack 3/2 on xx and √3 on xy.
  const auto as_nwchem = [](const Function& f) {
    double factorials = 1;
    for (const char axis : {'x', 'y', 'z'}) factorials *= std::tgamma(std::ranges::count(f.monomial, axis) + 1);
    return factorials / std::sqrt(axial_moment(f) * moment(f.monomial));
  };
  sample.check(sample.file(false, as_nwchem), "NWChem");
  Sample damaged = sample;
  for (Index i = 0; i < damaged.orbitals.rows(); ++i)
    if (damaged.functions[i].monomial == "xxz") damaged.orbitals.row(i) = damaged.orbitals.row(i - 1);
  CHECK_THROWS_WITH(parse_molden(damaged.file(false, as_nwchem)), mentions("in place of that of xxz"));
}

TEST_CASE("A Molden file reads the same however it is typed") {
  const std::string clean(samples::molden);
  const double expected = kinetic_energy(parse_molden(clean).molecule);
  const std::string angstrom = replaced(replaced(clean, "] AU", "] (Angs)"), "0 0 1.4", "0 0 0.7408480952642");
  for (const std::string& content : {text::lower(clean), replaced(clean, "\n", "\r\n\r\n"), replaced(clean, " ", "\t "),
                                     angstrom, replaced(clean, " 0.5 1.0", " .5D+00 0.1d1"), replaced(clean, "= ", "="),
                                     replaced(clean, "s 1 1.00\n 0.5", "S 1 2.0\n 0.125"), "results(1)\n" + clean,
                                     clean.substr(0, clean.size() - 1)})
    CHECK_THAT(kinetic_energy(std::get<MoldenFile>(parse(content)).molecule), relative(expected, 1e-11));
}

TEST_CASE("Occupations give the spin densities") {
  const auto spins = [](const std::string& content, double charge) {
    const Molecule molecule = parse_molden(content, charge).molecule;
    std::vector<double> counts;
    const density::Profile whole = profile(molecule, multicentre_grid(molecule));
    counts.reserve(whole.spins.size());
    for (const density::Fields& spin : whole.spins) counts.push_back(std::round(1e4 * whole.integral(spin.rho)) / 1e4);
    return counts;
  };
  const std::string clean(samples::molden);
  CHECK(spins(clean, 0) == std::vector{2.0});
  CHECK(spins(replaced(clean, "Occup= 0", "Occup= 1"), -1) == std::vector{2.0, 1.0});
  CHECK(spins(replaced(replaced(clean, "Occup= 0", "Occup= 0.1"), "Occup= 2", "Occup= 1.9"), 0) == std::vector{2.0});
  CHECK(spins(replaced(replaced(clean, "Alpha\nOccup= 0", "Beta\nOccup= 0.5"), "Occup= 2", "Occup= 1"), 0.5) ==
        std::vector{1.0, 0.5});
}

TEST_CASE("A closed shell that is listed by one spin and fills the basis is doubled only on request") {
  const std::string helium = replaced(replaced(std::string(samples::molden), "H 1 1", "He 1 2"), "H 2 1", "He 2 2");
  const std::string halved = replaced(replaced(helium, "Occup= 2", "Occup= 1"), "Occup= 0", "Occup= 1");
  CHECK_THROWS_WITH(parse_molden(halved), mentions("0 for a closed shell"));
  const MoldenFile doubled = parse_molden(halved, 0);
  CHECK(doubled.molecule.electrons() == 4);
  CHECK_FALSE(doubled.molecule.polarized());
  CHECK_THAT(doubled.warnings.at(0), mentions("doubled"));
  CHECK(parse_molden(halved, 2).molecule.polarized());
  CHECK_THROWS_WITH(parse_molden(halved.substr(0, halved.rfind("Ene=")), 2), mentions("may be truncated"));
}

TEST_CASE("The title tells ORCA's signs where orthonormality cannot") {
  // (f₀ + f₊₃)/√2 on one atom. Mirroring x changes the sign of f₊₃ alone.
  const std::string atom =
      "[Atoms] AU\nH 1 1 0 0 0\n[GTO]\n1 0\nf 1\n1 1\n[5D]\n[MO]\nOccup= 1\n1 0.70710678\n6 0.70710678\n";
  const Points points{{0.8, 0.1, 0.5}, {-0.8, 0.1, 0.5}};
  const Array standard = fields(parse_molden(atom).molecule, points)[0].rho;
  const Array orca = fields(parse_molden("[Title]\nMolden file created by orca_2mkl\n" + atom).molecule, points)[0].rho;
  CHECK_THAT(orca[0], relative(standard[1], 1e-12));
  CHECK(std::abs(orca[0] / standard[0] - 1) > 0.1);
}

TEST_CASE("A faulty Molden file is refused with the cause") {
  const std::string clean(samples::molden);
  // Wherever it is cut before the occupied orbital is whole.
  for (std::size_t size = 8; size < clean.find("2 0.5568") + 7; ++size) {
    INFO(clean.substr(0, size));
    CHECK_THROWS_WITH(parse(clean.substr(0, size)), mentions("truncated"));
  }
  CHECK_THROWS_WITH(parse(clean.substr(0, clean.rfind("2 -"))), mentions("1 of 2 coefficients"));
  CHECK_THROWS_WITH(parse(replaced(clean, "H 1 1", "Na 1 1")), mentions("pseudopotentials"));
  CHECK_THROWS_WITH(parse(replaced(clean, "H 1 1", "Na 1 11")), mentions("pseudopotentials"));
  CHECK_THROWS_WITH(parse(clean + "[Pseudo]\nNa 1 1\n"), mentions("pseudopotentials"));
  CHECK_THROWS_WITH(parse(clean + "[core]\n1 : 10\n"), mentions("pseudopotentials"));
  CHECK_THROWS_WITH(parse(clean, 1), mentions("2 electrons"));
  CHECK_THROWS_WITH(parse(replaced(clean, "0.5568", "0.6")), mentions("not orthonormal"));
  CHECK_THROWS_WITH(parse(replaced(clean, "0.5568", "NaN")), mentions("line 17"));
  CHECK_THROWS_WITH(parse(replaced(clean, "] AU", "]")), mentions("AU or Angs"));
  CHECK_THROWS_WITH(parse(replaced(clean, "0 0 1.4", "0 0 0")), mentions("same place"));
  CHECK_THROWS_WITH(parse(replaced(clean, " s 1", " i 1")), mentions("not supported"));
  CHECK_THROWS_WITH(parse(clean + "3 0.1\n"), mentions("[GTO] has 2"));
  CHECK_THROWS_WITH(parse(" \n"), mentions("empty"));
  CHECK_THROWS_WITH(parse("3\nwater\nO 0 0 0\n"), mentions("neither"));

  const std::string cation =
      replaced(replaced(clean.substr(0, clean.rfind("Ene=")), "H 1 1", "He 1 2"), "H 2 1", "He 2 2");
  CHECK_THROWS_WITH(parse(cation), mentions("give the charge 2"));
  CHECK(parse_molden(cation, 2).warnings.empty());

  std::string atoms, shells;
  for (int a = 3; a <= max_nuclei + 1; ++a) atoms += fmt::format("H {} 1 {} 0 0\n", a, a);
  for (int i = 0; i < max_basis_functions; ++i) shells += "s 1\n1 1\n";
  CHECK_THROWS_WITH(parse(replaced(clean, "[GTO]", atoms + "[GTO]")), mentions("limit is 200 atoms"));
  CHECK_THROWS_WITH(parse(replaced(clean, "[MO]", shells + "[MO]")), mentions("limit is 6000"));
  std::string orbitals;
  for (int i = 0; i < max_occupied_orbitals; ++i) orbitals += "Occup= 1\n1 1\n";
  CHECK_THROWS_WITH(parse(clean + orbitals), mentions("4000 are occupied"));
}

TEST_CASE("The grid integrates each nearest-nucleus cell by itself") {
  // One Gaussian, off the nuclei of a box of eight: each octant holds a product of error functions.
  const Point centre(0.3, -0.2, 0.5), corner(0.9, 1.1, 1.3);
  Molecule molecule{
      {}, {{centre, 0, {0.5}, {std::pow(pi, -0.75)}}}, {{Matrix::Ones(1, 1), Array::Ones(1), Array::Zero(1)}}};
  for (int a = 0; a < 8; ++a)
    molecule.nuclei.push_back({1, corner.cwiseProduct(Point(a % 2 - 0.5, a / 2 % 2 - 0.5, a < 4 ? -0.5 : 0.5) * 2)});
  const Grid grid = multicentre_grid(molecule);
  const density::Fields total = profile(molecule, grid).total();
  double kinetic = 0;
  for (std::size_t a = 0; a < 8; ++a) {
    double expected = 1;
    for (int axis = 0; axis < 3; ++axis)
      expected *= std::erfc(-std::copysign(1, molecule.nuclei[a].position[axis]) * centre[axis]) / 2;
    CHECK_THAT(grid.cell(a, grid.weight * total.rho).sum(), within(expected, 1e-7));
    kinetic += grid.cell(a, grid.weight * total.tau).sum();
  }
  CHECK_THAT(kinetic, relative(0.75, 1e-6));
}

TEST_CASE("Cells fill space for nuclei anywhere") {
  std::mt19937 random(GENERATE(1, 2, 3));
  const auto anywhere = [&] {
    return Point(Point::NullaryExpr([&] { return std::uniform_real_distribution(-2.0, 2.0)(random); }));
  };
  Molecule molecule{
      {}, {{anywhere(), 0, {0.5}, {std::pow(pi, -0.75)}}}, {{Matrix::Ones(1, 1), Array::Ones(1), Array::Ones(1)}}};
  for (int a = 0; a < 5; ++a) molecule.nuclei.push_back({1, anywhere()});
  // The default grid is made for a density that peaks at the nuclei, and this one does not.
  const Grid grid = multicentre_grid(molecule, 1.4);
  CHECK_THAT((grid.weight * fields(molecule, grid.points)[0].rho).sum(), relative(2, 1e-6));
  for (std::size_t a = 0; a < 5; ++a)
    for (Index i = grid.cell_start[a]; i < grid.cell_start[a + 1]; i += 1999) {
      const auto distance = [&](const Nucleus& nucleus) {
        return (grid.points.row(i).matrix().transpose() - nucleus.position).norm();
      };
      for (const Nucleus& other : molecule.nuclei) REQUIRE(distance(molecule.nuclei[a]) <= distance(other));
    }
}

TEST_CASE("A Slater-type table reads the same however it is typed") {
  const std::string clean(samples::slater);
  for (const std::string& content :
       {clean, text::lower(clean), replaced(clean, "\n", "  \r\n\r\n"), replaced(clean, "= ", "="),
        replaced(clean, "0.", "."), replaced(clean, "K(2)", "[HE]"), replaced(clean, "K(2)", "1S(2)3S(0)"),
        replaced(clean, "E =", "CHARGE = 7.000\nNUMBER OF OPEN SHELLS 0 1\nE ="),
        replaced(clean, "NITROGEN", "AZOTE")}) {
    const auto table = std::get<SlaterTable>(parse(content));
    CHECK(table.atom == atom::parse("N2+"));
    CHECK(table.kinetic_energy == 67.375);
    CHECK(table.orbitals[1].expansion[2].coefficient == -1.7320508);
    CHECK(has_hund_term(table));
  }
}

TEST_CASE("A faulty Slater-type table is refused with the cause") {
  const std::string clean(samples::slater);
  for (std::size_t size = clean.find('\n'); size < clean.rfind("1.0000000"); ++size) {
    INFO(clean.substr(0, size));
    CHECK_THROWS_WITH(parse(clean.substr(0, size)), mentions("truncated"));
  }
  CHECK_THROWS_WITH(parse(replaced(clean, "-1.732", "-1.733")), mentions("not orthonormal"));
  CHECK_THROWS_WITH(parse(replaced(clean, "2P   3.5", "2P   3.6")), mentions("states T"));
  CHECK_THROWS_WITH(parse(replaced(clean, "N2+", "N+")), mentions("5 electrons"));
  CHECK_THROWS_WITH(parse(replaced(clean, "2P(1)", "2P(7)")), mentions("0 to 6"));
  CHECK_THROWS_WITH(parse(clean, 0), mentions("N2+"));
  std::string functions;
  for (int i = 0; i < 100; ++i) functions += "2P 1.0 0.0\n";
  CHECK_THROWS_WITH(parse(clean + functions), mentions("limit is 100"));
  CHECK_THROWS_WITH(parse(clean + std::string(max_table_bytes, ' ')), mentions("limited"));
}

TEST_CASE("A hydrogenic table gives the exact profile") {
  const scf::Wavefunction orbitals = wavefunction(parse_slater_table(samples::slater));
  const density::Profile whole = scf::profile(orbitals);
  CHECK_THAT(whole.integral(whole.spins.at(0).rho), within(3, 1e-6));
  CHECK_THAT(whole.integral(whole.total().tau), relative(67.375, 1e-7));
  // R_n0(0)²/4π = Z³/πn³.
  CHECK_THAT(scf::nucleus(orbitals, 7).origin.rho[0], relative(2 * 343 / pi * (1 + 1.0 / 8), 1e-9));
}
