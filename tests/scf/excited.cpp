// Excited states, and the checks that every solution must pass.
#include <fmt/format.h>

#include <random>

#include "highz/core/error.hpp"
#include "highz/scf/solve.hpp"
#include "scf/checks.hpp"
#include "testing.hpp"

using namespace highz;
using namespace highz::testing;
using scf::Method;

namespace {

scf::Solution solve(const char* species, const char* configuration, const scf::Options& options) {
  return scf::solve(atom::parse(species, {.configuration = configuration}), options);
}

/// Of an orbital without faint tails.
int nodes(const Array& p) {
  std::vector<double> lobes;
  for (const double value : p)
    if (std::abs(value) > 1e-3 && (lobes.empty() || value * lobes.back() < 0)) lobes.push_back(value);
  return static_cast<int>(lobes.size()) - 1;
}

const scf::Orbital& only_f_orbital(const scf::Solution& solution) {
  return *std::ranges::find(solution.orbitals, 3, &scf::Orbital::l);
}

}  // namespace

TEST_CASE("One electron has its exact level up to the limits of n and l") {
  std::vector<std::pair<int, int>> levels{{100, 0}, {120, 0}, {atom::max_n, 1}, {15, 14}, {31, 30}};
  std::mt19937 random(12);
  for (int i = 0; i < 4; ++i) {
    const int l = std::uniform_int_distribution(0, 12)(random);
    levels.emplace_back(std::uniform_int_distribution(l + 1, atom::max_n)(random), l);
  }
  const Method method = GENERATE(Method::oep, Method::hf, Method::bare);
  if (method == Method::hf) levels.emplace_back(atom::max_l + 1, atom::max_l);
  int z = 1;
  for (const auto& [n, l] : levels) {
    CAPTURE(method, z, n, l);
    const scf::Solution solution = scf::solve(atom::Atom{z, {{n, l, 1}}}, {.method = method});
    CHECK_THAT(solution.energy.total(), relative(-0.5 * z * z / (n * n), 1e-11));
    CHECK_THAT(solution.homo, relative(-0.5 * z * z / (n * n), 1e-10));
    if (method != Method::hf) CHECK_THAT(scf::lowest_empty_levels(solution)[0].energy, relative(-0.5 * z * z, 1e-8));
    if (n == 31) z = 92;
  }
}

TEST_CASE("A circular electron sees the core as a point charge") {
  CHECK_THAT(solve("He", "1s1 15[l=14]1", {.method = Method::hf}).energy.total(), within(-2 - 0.5 / 225, 1e-10));
}

TEST_CASE("Hartree-Fock finds each f state of Ba+, whose potential has two wells") {
  double below = -std::numeric_limits<double>::infinity();
  for (const int n : {4, 5, 6}) {
    const scf::Solution ion = solve("Ba", fmt::format("[Xe] {}f1", n).c_str(), {.method = Method::hf});
    CHECK(nodes(only_f_orbital(ion).p) == n - 4);
    CHECK(ion.energy.total() > below);
    below = ion.energy.total();
    // The core is not a point, so the level lies below that of charge 2; but the quantum defect is less than 1.
    CHECK(only_f_orbital(ion).energy < -2.0 / (n * n));
    CHECK(only_f_orbital(ion).energy > -2.0 / ((n - 1) * (n - 1)));
  }
}

TEST_CASE("The OEP of a state with a hole does not depend on its splines") {
  const auto [species, configuration] =
      GENERATE(std::pair("Ne", "1s1 2s2 2p6"), std::pair("Ar", "1s1 2s2 2p6 3s2 3p6"), std::pair("K", "[Ar] 4d1"));
  CAPTURE(species);
  const scf::Energies energy = solve(species, configuration, {}).energy;
  CHECK_THAT(energy.total(), within(solve(species, configuration, {.refinement = 2}).energy.total(), 1e-7));
  CHECK_THAT(energy.kinetic, relative(-energy.total(), 1e-9));
  CHECK(energy.total() >
        solve(species, configuration, {.method = Method::hf, .spin = scf::Spin::polarized}).energy.total());
}

TEST_CASE("Where the OEP depends on its splines, it is refused and KLI is offered") {
  CHECK_THROWS_WITH(solve("Li", "1s2 3s1", {}), mentions("hole in 2s") && mentions("kli"));
}

TEST_CASE("The checks notice a wrong state, a short mesh and a coarse one") {
  const auto hydrogen = [](const radial::Mesh& mesh) {
    scf::Channels channels{{.levels = {{3, 0}}, .occupation = Array::Ones(1)}};
    scf::find_eigenstates(mesh, -mesh.inverse_r(), channels[0]);
    return channels;
  };
  const auto virial = [&](const radial::Mesh& mesh) {
    const scf::Channels channels = hydrogen(mesh);
    return std::abs(scf::virial_sum(mesh, channels, 1, Array::Zero(mesh.size()), channels[0].states.kinetic[0], 0));
  };
  const radial::Mesh good = radial::Mesh::exponential(1, 150, 14);
  scf::Channels channels = hydrogen(good);
  CHECK_NOTHROW(scf::require_nodes(channels));
  CHECK_FALSE(scf::confined_level(good, channels));
  CHECK(virial(good) < 1e-12);

  channels[0].levels[0].n = GENERATE(2, 4);
  CHECK_THROWS_WITH(scf::require_nodes(channels), mentions("is 2, not"));
  const radial::Mesh short_mesh = radial::Mesh::exponential(1, 45, 14);
  CHECK(scf::confined_level(short_mesh, hydrogen(short_mesh)));
  CHECK(virial(radial::Mesh({0, 50, 150})) > 1e-8);
}

TEST_CASE("A field whose mesh is too short for its electrons is refused") {
  const radial::Mesh mesh = radial::Mesh::exponential(1, 6, 8);
  const scf::CentralField box{atom::parse("H"), mesh, Array::Zero(mesh.size()), Array::Zero(mesh.size())};
  CHECK_THROWS_WITH(scf::solve(box, {.method = Method::bare}), mentions("end of the mesh"));
}

TEST_CASE("A calculation resumes to the same bits after it has changed its mesh or its start") {
  const atom::Atom neon = atom::parse("Ne", {.configuration = "1s1 2s2 2p6"});
  std::vector<std::vector<double>> states;
  const auto save = [&](const scf::Iteration& iteration) { states.push_back(iteration.state()); };
  const scf::Solution unbroken = scf::solve(neon, {.on_iteration = save});
  for (const std::size_t from_end : {2, 12, 25})
    CHECK(scf::solve(neon, {.restart = states.at(states.size() - from_end)}).energy.total() == unbroken.energy.total());
}
