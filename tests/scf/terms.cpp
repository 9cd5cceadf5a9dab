// Each term of the energy on its own.
#include <random>

#include "scf/exchange/action.hpp"
#include "scf/methods.hpp"
#include "scf/terms/fock.hpp"
#include "scf/terms/meta_gga.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::testing;
using scf::Channel;
using scf::Channels;
using scf::Method;
using scf::Spin;

namespace {

Channels channels_of(const scf::Solution& solution) {
  return scf::make_channels(solution.orbitals, solution.open_shell_energy, solution.spin, solution.mesh.size());
}

/// A seeded, smooth function of r that is about 1 in size.
Array smooth_function(const radial::Mesh& mesh) {
  static std::mt19937 generator(86);
  std::uniform_real_distribution<double> uniform(0.5, 2);
  const double wave = uniform(generator);
  return (wave * (0.05 + mesh.r()).log() + uniform(generator)).cos();
}

/// The terms of all methods. A new term is tested here as soon as a method has it.
std::vector<std::shared_ptr<scf::Term>> all_terms() {
  std::vector<std::shared_ptr<scf::Term>> terms{std::make_shared<scf::Fock>(0.25)};
  for (const scf::MethodEntry& entry : scf::methods()) {
    const scf::Model model = entry.model({.xc = "cam-b3lyp + 0.3*yukawa_hf:omega=2"}, 1);
    terms.insert(terms.end(), model.terms().begin(), model.terms().end());
  }
  for (const char* name : {"r2scan", "ll-tpss", "mgga_x_br89 + mgga_c_cs", "exchange(1 + atan(s + q/9)/(2 + alpha))"})
    terms.push_back(scf::term_of({name, 1}));
  return terms;
}

/// The eigenstates of a solution's local potential, which can be changed and scaled.
struct Probe {
  explicit Probe(const scf::Solution& solution) : mesh(solution.mesh), channels(channels_of(solution)) {
    potential.resize(mesh.size(), std::ssize(channels));
    for (Index s = 0; s < potential.cols(); ++s)
      potential.col(s) = solution.hartree_potential + solution.xc_potential[s] - solution.atom.z * mesh.inverse_r();
    for (Channel& channel : channels) channel.states = {};
    *this = perturbed(Matrix::Zero(potential.rows(), potential.cols()));
  }

  Probe perturbed(const Matrix& change) const {
    Probe other = *this;
    other.potential += change;
    for (Index s = 0; s < potential.cols(); ++s) scf::find_eigenstates(mesh, other.potential.col(s), other.channels[s]);
    return other;
  }

  /// √λ P(λr).
  Probe scaled(double lambda) const {
    std::vector<double> edges = mesh.edges();
    for (double& edge : edges) edge /= lambda;
    Probe other = *this;
    other.mesh = radial::Mesh(edges);
    other.potential *= lambda * lambda;
    for (Channel& channel : other.channels) {
      channel.states.p *= std::sqrt(lambda);
      channel.states.energy *= lambda * lambda;
    }
    return other;
  }

  scf::Contribution operator()(const std::shared_ptr<scf::Term>& term) const {
    scf::Model model;
    model.add(term);
    std::vector<scf::Response> responses;
    for (Index s = 0; s < potential.cols() && term->traits().splines_per_element > 0; ++s)
      responses.push_back(scf::response(mesh, 26, potential.col(s), channels[s], term->traits().splines_per_element));
    model.use(responses);
    return model({{mesh, 4}, channels, potential, 0 * potential});
  }

  radial::Mesh mesh;
  Channels channels;
  Matrix potential;
};

}  // namespace

TEST_CASE("Every term's potential is the derivative of its energy") {
  constexpr double step = 1e-4;
  const Spin spin = GENERATE(Spin::restricted, Spin::polarized);
  const Probe ion(scf::solve(atom::parse("Fe+"), {.method = Method::lda_x, .spin = spin}));
  // A potential that only approximates the derivative, as KLI does, is exact for one shell.
  const Probe one_shell(
      scf::solve(atom::parse("Fe", {.configuration = "3d10"}), {.method = Method::kli, .spin = spin}));
  int index = 0;
  for (const auto& term : all_terms()) {
    CAPTURE(spin, index++);
    const Probe& probe = ion(term).scaling_derivative ? ion : one_shell;
    const scf::Contribution given = probe(term);
    // The orbitals change as a local potential makes them, since the OEP answers for no other change.
    Matrix change(probe.potential.rows(), probe.potential.cols());
    for (auto column : change.colwise()) column = step * smooth_function(probe.mesh);
    const Probe plus = probe.perturbed(change);
    const Probe minus = probe.perturbed(-change);
    double expected = 0;
    for (Index s = 0; s < change.cols(); ++s) {
      const Matrix& p = probe.channels[s].states.p;
      Matrix action = (given.hartree_potential.matrix() + given.xc_potential.col(s)).asDiagonal() * p;
      if (!given.action.empty()) action += given.action[s];
      const Matrix difference = plus.channels[s].states.p - minus.channels[s].states.p;
      expected += 2 * (probe.channels[s].occupation * scf::overlaps(probe.mesh, difference, action)).sum();
    }
    CHECK_THAT(plus(term).energy.total() - minus(term).energy.total(), relative(expected, 1e-6));
    if (!given.scaling_derivative) continue;
    const double scaled = probe.scaled(1 + step)(term).energy.total() - probe.scaled(1 - step)(term).energy.total();
    CHECK_THAT(scaled / (2 * step), relative(*given.scaling_derivative, 1e-7));
  }
}

TEST_CASE("The tiled exchange equals the plain sum over pairs of shells") {
  const scf::Solution atom = scf::solve(atom::parse("218"), {.method = Method::lda_x});
  const Channel channel = channels_of(atom)[0];
  const radial::Multipoles coulomb(atom.mesh, 2 * channel.max_l());
  const auto p = channel.states.p.array();
  Matrix plain = Matrix::Zero(p.rows(), p.cols());
  for (Index a = 0; a < channel.size(); ++a) {
    for (Index b = 0; b < channel.size(); ++b) {
      const int l_a = channel.levels[a].l;
      const int l_b = channel.levels[b].l;
      for (int k = std::abs(l_a - l_b); k <= l_a + l_b; k += 2)
        plain.col(a).array() -= channel.occupation[b] / 2 * atom::three_j_squared(l_a, l_b, k) * p.col(b) *
                                coulomb.potential(k, p.col(a) * p.col(b));
    }
  }
  CHECK((scf::exchange_action(coulomb, channel) - plain).cwiseAbs().maxCoeff() < 1e-11 * plain.cwiseAbs().maxCoeff());
}

TEST_CASE("Orbital shifts are the derivative of the density by the potential") {
  const radial::Mesh mesh = radial::Mesh::exponential(10, 20, 12);
  Channel channel = channels_of(scf::solve(atom::parse("Ar"), {.method = Method::bare}))[0];
  const Array v = -10 * mesh.inverse_r();
  const Array change = smooth_function(mesh);
  const auto density = [&](double amount) {
    channel.states = radial::eigenstates(mesh, v + amount * change, channel.levels);
    return channel.density();
  };
  const Array expected = (density(1e-4) - density(-1e-4)) / 2e-4;
  density(0);
  const Matrix shifts = scf::orbital_shifts(mesh, v, channel, change.matrix().asDiagonal() * channel.states.p);
  for (const Array& shift :
       {Array(2 * channel.sum_of_products(shifts)), scf::density_shift(mesh, v, channel, change, 0 * shifts)})
    CHECK((shift - expected).abs().maxCoeff() < 1e-6 * expected.abs().maxCoeff());
}
