#include "highz/atom/terms.hpp"
#include "highz/core/linear_algebra.hpp"
#include "highz/radial/banded.hpp"
#include "highz/radial/multipoles.hpp"
#include "reference_table.hpp"
#include "rpa/correlation.hpp"
#include "rpa/lapack.hpp"
#include "rpa/response.hpp"
#include "rpa/scheme.hpp"

using namespace highz;
using namespace highz::testing;

namespace {

rpa::Field on_small_mesh(const std::string& species) {
  const rpa::Field field = rpa::field_of(scf::solve(atom::parse(species), {.method = scf::Method::lda}));
  const radial::Mesh mesh = rpa::own_mesh(field, {.phase = 8, .width = 1.1});
  return {field.z, mesh, rpa::potential_on(field, mesh), field.shells};
}

/// Every state of one l, on the nodes between the centre and the wall. The inverse of the shifted Hamiltonian is
/// diagonalised, or the centrifugal term would cost the low states their digits.
Eigensystem all_states(const rpa::Field& field, int l) {
  const radial::Mesh& mesh = field.mesh;
  const Index n = mesh.size() - 2;
  const double shift = field.z * field.z;
  const Vector root = mesh.weights().segment(1, n).sqrt();
  Matrix h = radial::kinetic_action(mesh, Matrix::Identity(n + 2, n + 2)).block(1, 1, n, n);
  h = root.asDiagonal() * h * root.cwiseInverse().asDiagonal();
  h.diagonal().array() += (field.potential() + radial::centrifugal(mesh, l)).segment(1, n) + shift;
  const Eigensystem inverse = symmetric_eigensystem(-solve_linear(h, Matrix::Identity(n, n)));
  return {-inverse.values.array().inverse() - shift, root.cwiseInverse().asDiagonal() * inverse.vectors};
}

/// χ_L as the plain sum over occupied and empty states, times the weights of both nodes.
Matrix sum_over_states(const rpa::Field& field, const std::vector<Eigensystem>& states, int multipole, double omega) {
  const Index n = field.mesh.size() - 2;
  Matrix chi = Matrix::Zero(n, n);
  for (const auto [n_a, l_a] : field.shells)
    for (int l_b = std::abs(l_a - multipole); l_b <= l_a + multipole; l_b += 2) {
      const Array delta = states[l_b].values.array() - states[l_a].values[n_a - l_a - 1];
      Vector strength = 4.0 * (2 * l_a + 1) * (2 * l_b + 1) / (2 * multipole + 1) *
                        atom::three_j_squared(l_a, l_b, multipole) * delta / (delta.square() + omega * omega);
      for (const auto [n_occupied, l_occupied] : field.shells)
        if (l_occupied == l_b) strength[n_occupied - l_b - 1] = 0;
      const Vector occupied = field.mesh.weights().segment(1, n) * states[l_a].vectors.col(n_a - l_a - 1).array();
      const Matrix pairs = occupied.asDiagonal() * states[l_b].vectors;
      chi -= pairs * strength.asDiagonal() * pairs.transpose();
    }
  return chi;
}

/// V_L from the solver's own multipoles.
Matrix coulomb_matrix(const radial::Multipoles& coulomb, int multipole) {
  const radial::Mesh& mesh = coulomb.mesh();
  const Index n = mesh.size() - 2;
  Matrix v(n, n);
  for (Index j = 0; j < n; ++j)
    v.col(j) = coulomb.potential(multipole, Vector::Unit(n + 2, j + 1).array() / mesh.weights()).segment(1, n);
  return v;
}

rpa::Correlation correlation_of(const scf::Solution& solution, double refinement = 1, int blocks = 1) {
  const rpa::Problem problem = rpa::problem_of(solution, refinement);
  std::vector<rpa::Samples> samples(blocks);
  for (int index = 0; index < blocks; ++index) samples[index] = rpa::sample(problem, {index, blocks});
  return rpa::correlation(problem, samples);
}

}  // namespace

TEST_CASE("The response and its ring sum are those of the plain sum over states") {
  const rpa::DenseAlgebra one_thread;
  const rpa::Field field = on_small_mesh("Zn");
  const Index n = field.mesh.size() - 2;
  constexpr int last = 4;
  std::vector<Eigensystem> states;
  for (int l = 0; l <= last + field.l_max(); ++l) states.push_back(all_states(field, l));
  const radial::Multipoles coulomb(field.mesh, last);
  rpa::Response response(field);
  for (const double omega : {0.3, 40.0, 3e4})
    for (const auto& [first, end] : {std::pair(0, 1), std::pair(2, last)}) {
      response.compute(omega, first, end);
      for (int multipole = first; multipole <= end; ++multipole) {
        CAPTURE(omega, multipole);
        const Matrix plain = sum_over_states(field, states, multipole, omega);
        Matrix s, work;
        response.matrix(multipole, s);
        const Vector r = field.mesh.r().segment(1, n);
        const Matrix fast = r.asDiagonal() * s.topLeftCorner(n, n) * r.asDiagonal() / -(2.0 * multipole + 1);
        CHECK((fast - plain).norm() < 1e-8 * plain.norm());

        // With V = RRᵀ, the eigenvalues of χV are those of RᵀχR.
        const Eigensystem v = symmetric_eigensystem(coulomb_matrix(coulomb, multipole));
        const Matrix root = v.vectors * v.values.cwiseSqrt().asDiagonal();
        const Array x = symmetric_eigensystem(root.transpose() * plain * root).values;
        const rpa::Rings rings = rpa::ring_sum({field.mesh, multipole}, s, work);
        CHECK_THAT(rings.trace, relative(((-x).log1p() + x).sum(), 1e-7));
        CHECK(rings.unstable == 0);
      }
    }
}

TEST_CASE("The response conserves charge, and obeys the f-sum rule of every multipole") {
  const rpa::DenseAlgebra one_thread;
  const rpa::Field field = on_small_mesh(GENERATE("Ar", "290"));
  const Array r = field.mesh.r().tail(field.mesh.size() - 1);
  rpa::Response response(field);
  Matrix s;
  for (const double omega : {0.01, 1.0, 1e3}) {
    response.compute(omega, 0, 0);
    response.matrix(0, s);
    // A constant potential moves no charge. Far below the energy of a shell, the round-off of that energy is amplified
    // by up to 1e8; see least_frequency.
    const double tolerance = omega > 1e-2 * std::abs(field.orbitals.energy[0]) ? 1e-8 : 1e-6;
    CHECK((s * r.matrix()).norm() < tolerance * (s.cwiseAbs() * r.matrix()).norm());
  }
  // ω² ∫∫ r^L χ_L r′^L → −L Σ_electrons ⟨r^(2L − 2)⟩.
  const double omega = 1e4 * field.z * field.z;
  response.compute(omega, 1, 3);
  for (int multipole = 1; multipole <= 3; ++multipole) {
    response.matrix(multipole, s);
    const Vector field_times_r = r.pow(multipole + 1);
    const double moment = (field.mesh.weights() * field.radial_density() * field.mesh.r().pow(2 * multipole - 2)).sum();
    CHECK_THAT(omega * omega * field_times_r.dot(s * field_times_r) / (2 * multipole + 1),
               relative(multipole * moment, 1e-5));
  }
}

TEST_CASE("Correlation energies and polarizabilities agree with the reference") {
  for (const Row& row : reference_table("rpa")) {
    CAPTURE(row.at("Z"));
    const rpa::Correlation result = correlation_of(scf::solve(atom::parse(row.at("Z"))));
    for (int multipole = 0; multipole < 3; ++multipole)
      CHECK_THAT(result.terms[multipole], relative(number(row, "term_" + std::to_string(multipole)), 1e-6));
    CHECK_THAT(result.truncated(10), relative(number(row, "sum_to_10"), 1e-6));
    CHECK_THAT(result.energy.value, relative(number(row, "correlation"), 3e-6));
    CHECK(result.energy.error < 1e-5 * std::abs(result.energy.value));
    CHECK_THAT(result.truncated(1000), relative(result.energy.value, 1e-8));
    CHECK_THAT(result.kohn_sham_polarizability[0], relative(number(row, "polarizability_ks"), 1e-6));
    CHECK_THAT(result.polarizability[0], relative(number(row, "polarizability"), 1e-6));
  }
}

TEST_CASE("Hydrogenic orbitals have the exact polarizability, C6 and asymptote") {
  // At this charge the screening is a part in a thousand.
  const double z = 2000;
  const scf::Solution solution = scf::solve({.z = 2000, .shells = {{1, 0, 2}}}, {.method = scf::Method::bare});
  const rpa::Correlation result = correlation_of(solution);
  CHECK_THAT(result.kohn_sham_polarizability[0], relative(2 * 4.5 / std::pow(z, 4), 1e-7));
  // Two hydrogen atoms have C6 = 6.4990267.
  CHECK_THAT(result.c6, relative(4 * 6.4990267 / std::pow(z, 6), 2e-3));
  // The high multipoles of a two-electron ion tend to 45/256 (L + ½)⁻⁴. Without exchange they are twice that.
  CHECK_THAT(result.tail[0], relative(-2 * 45.0 / 256, 1e-8));
  CHECK_THAT(result.terms[12] * std::pow(12.5, 4), relative(-2 * 45.0 / 256, 1e-2));
}

TEST_CASE("The error covers the change on finer meshes and frequencies") {
  // Z = 120 is unstable in the RPA.
  const auto [species, largest_error] = GENERATE(std::pair("Be", 3e-5), std::pair("120", 1e-4));
  const scf::Solution solution = scf::solve(atom::parse(species), {.method = scf::Method::lda});
  const rpa::Estimate usual = correlation_of(solution).energy, finer = correlation_of(solution, 1.4).energy;
  CHECK_THAT(usual.value, within(finer.value, usual.error / 2));
  CHECK(usual.error < largest_error * std::abs(usual.value));
}

TEST_CASE("The numbers do not depend on the division into blocks") {
  const scf::Solution helium = scf::solve(atom::parse("He"));
  const rpa::Correlation whole = correlation_of(helium), divided = correlation_of(helium, 1, 7);
  CHECK((whole.terms == divided.terms).all());
  CHECK((whole.polarizability == divided.polarizability).all());
}

TEST_CASE("The frequency rule integrates through the zero of an unstable mode") {
  // One mode with Ω² = Δ² + K, and ∫ Re ln(1 + K/(Δ² + ω²)) − K/(Δ² + ω²) dω = π (Re Ω − Δ − K/2Δ).
  const double k = GENERATE(3.0, -0.5, -1.3, -2.0, -5.0, -17.0, -40.0);
  const auto rule = rpa::FrequencyRule::reaching(1.0 / 8, rpa::step_with_inversion, 1e4);
  const Array x = k / (1 + rule.nodes().square());
  const rpa::Estimate integral = rpa::integrate_rings(rule, (1 + x).abs().log() - x, (x < -1).cast<double>(), 10);
  const double exact = pi * (std::sqrt(std::max(1 + k, 0.0)) - 1 - k / 2);
  CAPTURE(k);
  CHECK_THAT(integral.value, within(exact, integral.error));
  CHECK_THAT(integral.value, within(exact, 1e-2 * std::abs(k)));
}

TEST_CASE("Open subshells, non-local potentials and degenerate levels are refused") {
  const auto problem = [](const char* species, scf::Method method) {
    return rpa::problem_of(scf::solve(atom::parse(species), {.method = method}));
  };
  CHECK_THROWS_WITH(problem("Li", scf::Method::lda), mentions("closed subshells"));
  CHECK_THROWS_WITH(problem("He", scf::Method::hf), mentions("local potential"));
  CHECK_THROWS_WITH(problem("Be", scf::Method::bare), mentions("2p is degenerate"));
}
