#include "study/rpa_records.hpp"

#include <algorithm>
#include <vector>

namespace highz::study {
namespace {

Record potential_record(const rpa::Problem::Potential& potential) {
  Record record;
  return record.axis("edges", potential.edges, "bohr", "edges of the elements")
      .axis("r", radial::Mesh(potential.edges).r(), "bohr", "radius")
      .add("v", potential.v, {"r"}, "hartree", "Kohn-Sham potential without -Z/r");
}

rpa::Problem::Potential stored_potential(const Record& record) {
  const Array edges = record.array("edges");
  return {{edges.begin(), edges.end()}, record.array("v")};
}

}  // namespace

Record to_record(const rpa::Problem& problem) {
  std::vector<int> n, l;
  for (const auto& shell : problem.shells) {
    n.push_back(shell.n);
    l.push_back(shell.l);
  }
  Record record{.display = Display::hidden};
  record.set("Z", problem.z)
      .set("l_max", problem.l_max)
      .set("frequencies", problem.frequencies.count)
      .set("frequency_scale", problem.frequencies.scale, "hartree", "the frequencies are this times sinh(t)")
      .set("frequency_step", problem.frequencies.step, "1", "step in t")
      .set("asymptote", problem.asymptote, "hartree", "limit of -(L + 1/2)^4 times the term of L")
      .set("inversion", problem.inversion, "hartree", "depth of the lowest empty level below the highest occupied one")
      .index_axis("shell", n.size(), "occupied shell")
      .add("n", n, {"shell"}, "1", "principal quantum number")
      .add("l", l, {"shell"}, "1", "angular momentum");
  record.put("fine", potential_record(problem.fine));
  record.put("coarse", potential_record(problem.coarse));
  return record;
}

rpa::Problem stored_problem(const Record& record) {
  const auto integer = [&](std::string_view name) { return static_cast<int>(record.integer(name)); };
  const Eigen::ArrayXi n = record.array("n").cast<int>(), l = record.array("l").cast<int>();
  std::vector<radial::QuantumNumbers> shells(n.size());
  for (Index a = 0; a < n.size(); ++a) shells[a] = {n[a], l[a]};
  return {.z = integer("Z"),
          .shells = shells,
          .fine = stored_potential(record.at("fine")),
          .coarse = stored_potential(record.at("coarse")),
          .frequencies = {record.number("frequency_scale"), record.number("frequency_step"), integer("frequencies")},
          .l_max = integer("l_max"),
          .asymptote = record.number("asymptote"),
          .inversion = record.number("inversion")};
}

Record to_record(const rpa::Samples& samples) {
  Record record;
  return record.index_axis("sample", samples.trace.rows(), "one frequency on one mesh")
      .index_axis("multipole", samples.trace.cols(), "multipole L")
      .index_axis("screened", 2, "without and with screening")
      .add("trace", samples.trace, {"sample", "multipole"}, "1", "Tr[ln(1 - chi V) + chi V]")
      .add("unstable", samples.unstable, {"sample", "multipole"}, "1", "negative eigenvalues of 1 - chi V")
      .add("polarizability", samples.polarizability, {"sample", "screened"}, "bohr^3", "dipole polarizability");
}

rpa::Samples stored_samples(const Record& record) {
  return {record.matrix("trace"), record.matrix("unstable"), record.matrix("polarizability")};
}

Record to_record(const rpa::Correlation& correlation, double local_correction) {
  const auto [energy, error] = correlation.energy;
  // An unstable dipole puts a pole of the polarizability on the path of the integral.
  const Value c6 = std::ranges::count(correlation.unstable, 1) > 0 ? Value("undefined") : Value(correlation.c6);
  Record record;
  return record.set("correlation", energy, "hartree", "RPA correlation energy, over all multipoles")
      .set("error", error, "hartree", "its error from the mesh, the frequencies and the tail in L")
      .set("correlation_plus", energy + local_correction, "hartree", "RPA+: with lda_c_pw - lda_c_pw_rpa added")
      .set("l_max", correlation.terms.size() - 1, "1", "last multipole that is computed; the rest are extrapolated")
      .set("polarizability", correlation.polarizability[0], "bohr^3", "static dipole polarizability in the RPA")
      .set("polarizability_ks", correlation.kohn_sham_polarizability[0], "bohr^3", "the same without screening")
      .set("c6", c6, "hartree bohr^6", "dispersion coefficient C6 between two such systems, in the RPA")
      .index_axis("multipole", correlation.terms.size(), "multipole L")
      .add("terms", correlation.terms, {"multipole"}, "hartree", "term of the RPA correlation energy")
      .axis("omega", correlation.omega, "hartree", "imaginary frequency")
      .add("alpha", correlation.polarizability, {"omega"}, "bohr^3", "dipole polarizability in the RPA")
      .add("alpha_ks", correlation.kohn_sham_polarizability, {"omega"}, "bohr^3", "the same without screening");
}

}  // namespace highz::study
