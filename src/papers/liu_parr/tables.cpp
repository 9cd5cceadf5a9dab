#include "highz/papers/liu_parr.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace highz::papers::liu_parr {
namespace {

using functionals::LiuParr;
using record::Display;

double median(Array values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

std::vector<int> counting(Index size, int first) {
  std::vector<int> numbers(size);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

Record with_axes(const Family& family, Index terms) {
  Record record;
  record.axis("species", family.species, "1", "atom or ion");
  record.axis("term", counting(terms, 1), "1", "j, the term of the expansion");
  return record;
}

constexpr std::string_view integral_units = "bohr^(-2/term)";

}  // namespace

Family family(std::vector<std::string> species, const std::vector<const Record*>& atoms, Index terms) {
  const Index size = static_cast<Index>(atoms.size());
  Family result{
      .species = std::move(species), .z = Array(size), .kinetic = Array(size), .integrals = Matrix(size, terms)};
  for (Index i = 0; i < size; ++i) {
    const Record& atom = *atoms[i];
    result.configurations.push_back(atom.text("configuration"));
    result.labels.push_back(atom.name);
    result.z[i] = atom.number("Z");
    result.kinetic[i] = atom.number("energy/kinetic");
    result.integrals.row(i) = functionals::liu_parr_integrals(atom.array("weight"), atom.array("rho"), terms);
  }
  return result;
}

double mad(const Array& values) {
  // With this factor it is the standard deviation, for values from a normal distribution.
  constexpr double normal_scale = 1.4826;
  return normal_scale * median((values - median(values)).abs());
}

Record family_record(const Family& family) {
  Record record = with_axes(family, family.integrals.cols());
  record.add("Z", family.z, {"species"}, "1", "nuclear charge");
  record.add("configuration", family.configurations, {"species"}, "1", "electron configuration");
  if (!family.labels.empty()) record.add("label", family.labels, {"species"}, "1", "name of its group in /atoms");
  record.add("kinetic", family.kinetic, {"species"}, "hartree", "exact kinetic energy");
  record.add("integrals", family.integrals, {"species", "term"}, integral_units, "integral of rho^(1 + 2/3j)");
  return record;
}

Matrix terms(const Family& family, const StandIns& stand_ins) {
  Matrix result(family.integrals.rows(), family.integrals.cols());
  for (Index i = 0; i < result.rows(); ++i) {
    Array integrals = family.integrals.row(i);
    const Array values = stand_ins.at(family.z[i], integrals);
    if (stand_ins.replace_all) integrals.tail(values.size() - 1) = values.tail(values.size() - 1);
    result.row(i) = functionals::liu_parr_terms(integrals, values);
  }
  return result;
}

Record column_record(const Family& family, const StandIns& stand_ins, const LiuParr& functional) {
  const Matrix factors = terms(family, stand_ins).leftCols(functional.terms());
  const Array kinetic = factors * Vector::Map(functional.coefficients.data(), functional.terms());
  const Array error = 100 * (kinetic / family.kinetic - 1);
  Record record = with_axes(family, functional.terms());
  record.add("coefficients", functional.coefficients, {"term"}, "1", "C_j, in atomic units");
  record.add("terms", factors, {"species", "term"}, "hartree", "factor of C_j in the kinetic energy");
  record.add("kinetic", kinetic, {"species"}, "hartree", "kinetic energy of the functional");
  record.add("error", error, {"species"}, "percent", "error of the kinetic energy");
  return record;
}

Record statistics_record(const Record& family, const std::vector<std::string>& columns) {
  const std::vector<std::string>& species = family.strings("species");
  std::vector<Index> counted;
  for (Index i = 0; i < std::ssize(species); ++i)
    if (species[i] != "H") counted.push_back(i);
  std::vector<double> spreads, means;
  for (const std::string& column : columns) {
    const Array sizes = family.array(column + "/error")(counted).abs();
    spreads.push_back(mad(sizes));
    means.push_back(sizes.mean());
  }
  Record record{.display = Display::table};
  record.axis("column", columns, "1", "form of the functional");
  record.add("mad", spreads, {"column"}, "percent", "1.4826 times the median absolute deviation of |error|, without H");
  record.add("mean_absolute_error", means, {"column"}, "percent", "mean of |error|, without H");
  return record;
}

Record polynomial_record(const Family& family, const functionals::ZPolynomials& polynomials) {
  Matrix residuals = -family.integrals;
  for (Index i = 0; i < residuals.rows(); ++i) residuals.row(i) += polynomials(family.z[i]).matrix().transpose();
  Record record = with_axes(family, residuals.cols());
  record.set("z_min", polynomials.z_min).set("z_max", polynomials.z_max);
  record.axis("order", counting(polynomials.legendre.rows(), 0), "1", "order of the polynomial or power");
  record.add("legendre", polynomials.legendre, {"order", "term"}, integral_units,
             "coefficient of P_order(x), x = (2Z - z_min - z_max)/(z_max - z_min)");
  record.add("powers", polynomials.powers(), {"order", "term"}, integral_units, "coefficient of Z^order");
  record.add("residuals", residuals, {"species", "term"}, integral_units, "polynomial minus integral");
  return record;
}

Record enhancement_record(const Record& atom, const LiuParr& functional, double lambda,
                          const std::vector<StandIns>& all_stand_ins) {
  // Further out the factors grow past any use, and the tail of the density is round-off.
  constexpr double lowest_density = 1e-12;
  const Array rho = atom.array("rho");
  const Index size = std::find_if(rho.begin(), rho.end(), [](double x) { return x < lowest_density; }) - rho.begin();
  const auto inner = [&](std::string_view name) -> Array { return atom.array(name).head(size); };
  const density::Fields total{
      .rho = inner("rho"), .gradient = inner("grad_rho"), .laplacian = inner("lap_rho"), .tau = inner("tau")};
  const Array integrals = functionals::liu_parr_integrals(atom.array("weight"), rho, functional.terms());
  const Array r = inner("r");

  Record record;
  record.set("Z", atom.value("Z")).set("lambda", lambda);
  record.axis("r", r, "bohr", "radius");
  record.add("radial_density", Array(4 * pi * r.square() * total.rho), {"r"}, "bohr^-1", "4 pi r^2 rho");
  const auto add = [&](const std::string& name, const Array& tau, double factor, std::string_view meaning) {
    const Array enhancement = functionals::pauli_enhancement(total, tau, factor);
    record.add("A_" + name, enhancement, {"r"}, "1", fmt::format("enhancement factor, {}", meaning));
    record.add("elf_" + name, functionals::electron_localization(enhancement), {"r"}, "1",
               fmt::format("electron localization function, {}", meaning));
  };
  add("exact", total.tau, 0, "from the orbitals (Eq. 4)");
  add("lp97", functional.tau(total.rho, integrals), 0, "Liu-Parr (Eq. 10)");
  // With half of λ the peaks have the heights that the paper describes.
  add("lp97_half_lambda", functional.tau(total.rho, integrals), lambda / 2, "with half of lambda (Eq. 12)");
  for (const StandIns& stand_ins : all_stand_ins)
    add(stand_ins.name + "_lambda", functional.tau(total.rho, stand_ins.at(atom.number("Z"), integrals)), lambda,
        stand_ins.polynomials ? "with lambda and Z polynomials (Eq. 17)" : "with lambda (Eq. 12)");
  const density::Profile whole{.weight = atom.array("weight"), .spins = {{.rho = rho}}};
  record.add("potential", Array(functional.potential(whole).head(size)), {"r"}, "hartree",
             "functional derivative of the Liu-Parr kinetic energy");
  return record;
}

}  // namespace highz::papers::liu_parr
