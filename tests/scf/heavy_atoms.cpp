// Closed-subshell ground states, and the short cuts that make heavy atoms fast.
#include "highz/radial/eigenstates.hpp"
#include "highz/scf/solve.hpp"
#include "radial/bound_states.hpp"
#include "scf/exchange/action.hpp"
#include "scf/occupations/closed_shells.hpp"
#include "scf/response.hpp"
#include "testing.hpp"

using namespace highz;
using scf::Method;

namespace {

scf::Channel channel_of(const scf::Solution& solution) {
  scf::Channel channel = scf::make_channels(solution.orbitals, {}, scf::Spin::restricted, solution.mesh.size())[0];
  channel.states.energy.resize(channel.size());
  for (const scf::Orbital& orbital : solution.orbitals) {
    const radial::QuantumNumbers level{orbital.n, orbital.l};
    channel.states.energy[std::ranges::find(channel.levels, level) - channel.levels.begin()] = orbital.energy;
  }
  return channel;
}

Array potential_of(const scf::Solution& solution) {
  return solution.hartree_potential + solution.xc_potential[0] - solution.atom.z * solution.mesh.inverse_r();
}

const scf::Solution& heavy_atom() {
  static const scf::Solution solution = scf::solve(atom::parse("2022"), {.method = Method::lda_x});
  return solution;
}

}  // namespace

TEST_CASE("The search finds the closed shells of the periodic table, and none among the 3d metals") {
  for (const int z : {2, 10, 18, 30, 36, 54, 80, 86}) {
    const auto found = scf::closed_shell_ground_state(z - 1, z + 1);
    REQUIRE(found);
    CHECK(found->atom == atom::ground_state(z));
  }
  CHECK_FALSE(scf::closed_shell_ground_state(21, 29));
}

TEST_CASE("A closed-subshell ground state has no empty level below its highest") {
  const auto found = scf::closed_shell_ground_state(4000, 4400);
  REQUIRE(found);
  CHECK(found->atom.closed());
  CHECK(found->atom.charge() == 0);
  REQUIRE(found->excess == 0);
  const scf::Solution solution = scf::solve(found->atom, {.method = Method::lda_x});
  for (const scf::EmptyLevel& level : scf::lowest_empty_levels(solution)) CHECK(level.energy > solution.homo);
}

TEST_CASE("The OEP is solved where a compact shell of high l is at the top") {
  const int z = GENERATE(2976, 9244);
  const scf::Solution lda = scf::solve(atom::ground_state(z), {.method = Method::lda_x, .aufbau = true});
  atom::Atom closed{.z = z};
  for (const atom::Shell& shell : lda.atom.shells)
    if (2 * shell.occupation > shell.capacity()) closed.shells.push_back({shell.n, shell.l, 1.0 * shell.capacity()});
  REQUIRE(closed.charge() == 0);
  const scf::Solution oep = scf::solve(closed);
  const scf::Solution kli = scf::solve(closed, {.method = Method::kli});
  CHECK(std::abs(1 + oep.energy.kinetic / oep.energy.total()) < 1e-11);
  CHECK(oep.energy.total() < kli.energy.total());
  CHECK(scf::solve(closed, {.method = Method::hf}).energy.total() < oep.energy.total());
  CHECK(channel_of(kli).levels[channel_of(kli).homo()].l >= 8);

  // The highest level is the mean of the Hartree–Fock operator over its orbital.
  for (const scf::Solution* solution : {&oep, &kli}) {
    const scf::Channel channel = channel_of(*solution);
    const radial::Mesh& mesh = solution->mesh;
    const Matrix fock = scf::hamiltonian_action(mesh, potential_of(*solution) - solution->xc_potential[0], channel) +
                        scf::exchange_action({mesh, 2 * channel.max_l()}, channel);
    CHECK(std::abs(channel.projections(mesh, fock)[channel.homo()] - solution->homo) < 1e-6);
  }
}

TEST_CASE("Orbitals between their own walls are those of the whole mesh") {
  const scf::Solution& atom = heavy_atom();
  const std::vector<radial::QuantumNumbers> levels = channel_of(atom).levels;
  const radial::Eigenstates whole = radial::eigenstates(atom.mesh, potential_of(atom), levels);
  const radial::Eigenstates walled = radial::bound_states(atom.mesh, potential_of(atom), levels, whole, 0);
  CHECK((walled.energy / whole.energy - 1).abs().maxCoeff() < 1e-10);
  CHECK((walled.p - whole.p).cwiseAbs().maxCoeff() < 1e-9);
  CHECK((walled.p.array() == 0).count() > walled.p.size() / 5);
}

TEST_CASE("The response matrix gives what the Sternheimer equation gives, and conserves charge") {
  const scf::Solution& atom = heavy_atom();
  const scf::Channel channel = channel_of(atom);
  const Array v = potential_of(atom);
  const scf::Response response = scf::response(atom.mesh, atom.atom.z, v, channel, 2);
  for (Index m = 0; m < response.basis.cols(); m += 5) {
    const Matrix sources = response.basis.col(m).asDiagonal() * channel.states.p;
    const Array direct = 2 * channel.sum_of_products(scf::orbital_shifts(atom.mesh, v, channel, sources));
    CAPTURE(m);
    CHECK((response.density.col(m).array() - direct).abs().maxCoeff() < 1e-8 * direct.abs().maxCoeff());
    const Array charge = atom.mesh.weights() * response.density.col(m).array();
    CHECK(std::abs(charge.sum()) < 1e-8 * charge.abs().sum());
  }
}

TEST_CASE("Exchange among many l agrees with the plain sum over pairs and multipoles") {
  const scf::Solution& atom = heavy_atom();
  const scf::Channel channel = channel_of(atom);
  const radial::Multipoles coulomb(atom.mesh, 2 * channel.max_l());
  const Matrix everywhere = scf::exchange_action(coulomb, channel);
  const Matrix within = scf::exchange_action(coulomb, channel, scf::Reach::within_orbitals);
  for (Index a = 0; a < channel.size(); a += 13) {
    const Array p = channel.states.p.col(a);
    const int l = channel.levels[a].l;
    Array plain = Array::Zero(p.size());
    for (Index b = 0; b < channel.size(); ++b) {
      const Array other = channel.states.p.col(b);
      const int l_b = channel.levels[b].l;
      for (int k = std::abs(l - l_b); k <= l + l_b; k += 2)
        plain -= (2 * l_b + 1) * atom::three_j_squared(l, l_b, k) * coulomb.potential(k, p * other) * other;
    }
    CAPTURE(a);
    CHECK((everywhere.col(a).array() - plain).abs().maxCoeff() < 1e-10 * plain.abs().maxCoeff());
    CHECK((p * (within.col(a).array() - plain)).abs().maxCoeff() < 1e-10 * (p * plain).abs().maxCoeff());
  }
}
