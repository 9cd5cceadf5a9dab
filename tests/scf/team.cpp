// One atom in a team, against the same atom in one process.
#include <optional>
#include <random>
#include <set>

#include "highz/scf/solve.hpp"
#include "scf/distributed/exchange_plan.hpp"
#include "testing.hpp"
#include "thread_team.hpp"

using namespace highz;
using namespace highz::testing;
using scf::Method;
using scf::Spin;

namespace {

/// What each member returns.
template <class Work>
auto from_team(int size, const Work& work) {
  std::vector<std::optional<decltype(work(Team()))>> results(size);
  in_team(size, [&](const Team& team) { results[team.rank] = work(team); });
  std::vector<decltype(work(Team()))> values;
  values.reserve(size);
  for (auto& result : results)
    if (result) values.push_back(std::move(*result));
  return values;
}

scf::Solution solve_in(const Team& team, const char* species, scf::Options options) {
  options.team = team;
  return scf::solve(atom::parse(species), options);
}

double largest_difference(const Array& a, const Array& b) { return (a - b).abs().maxCoeff() / b.abs().maxCoeff(); }

void check_same(const scf::Solution& solution, const scf::Solution& alone) {
  CHECK_THAT(solution.energy.total(), relative(alone.energy.total(), 1e-13));
  CHECK_THAT(solution.homo, within(alone.homo, 1e-9));
  CHECK(solution.division.empty());
  REQUIRE(solution.orbitals.size() == alone.orbitals.size());
  // The mesh follows the survey, which stops early and so keeps a trace of its round-off.
  const Array r = alone.mesh.r().min(solution.mesh.edges().back());
  for (std::size_t a = 0; a < alone.orbitals.size(); ++a) {
    REQUIRE(solution.orbitals[a].p.size() == alone.mesh.size());
    CHECK(largest_difference(solution.mesh.interpolate(solution.orbitals[a].p, r), alone.orbitals[a].p) < 1e-8);
  }
}

}  // namespace

TEST_CASE("A team finds what one process finds") {
  const int size = GENERATE(2, 3, 8);
  const auto problem = GENERATE(
      std::pair("Rn", scf::Options{.method = Method::oep}), std::pair("Gd", scf::Options{.method = Method::hf}),
      std::pair("Cr", scf::Options{.method = Method::hf, .spin = Spin::polarized}),
      std::pair("Li", scf::Options{.method = Method::oep}), std::pair("H", scf::Options{.method = Method::kli}),
      std::pair("Xe", scf::Options{.method = Method::pbe}),
      std::pair("Be", scf::Options{.method = Method::kli, .aufbau = true}),
      std::pair("Fe", scf::Options{.method = Method::lda, .aufbau = true}));
  CAPTURE(size, problem.first);
  const auto solve = [&](const Team& team) { return solve_in(team, problem.first, problem.second); };
  const scf::Solution alone = solve({});
  const std::vector<scf::Solution> members = from_team(size, solve);
  for (const scf::Solution& member : members) CHECK(member.energy.total() == members[0].energy.total());
  check_same(members.front(), alone);
  check_same(members.back(), alone);
}

TEST_CASE("A team needs no more than a sum") {
  const auto solve = [](const Team& team) { return solve_in({team.rank, team.size, team.sum}, "Cu", {}); };
  check_same(from_team(3, solve).back(), solve({}));
}

TEST_CASE("Each orbital is on one member, and each member has its share") {
  constexpr int size = 4;
  const Method method = GENERATE(Method::lda_x, Method::hf);
  const auto members =
      from_team(size, [&](const Team& team) { return solve_in(team, "976", {.method = method, .divided = true}); });
  const auto& levels = members[0].orbitals;
  const auto held = [](const scf::Orbital& orbital) { return orbital.p.size() > 0; };
  for (std::size_t a = 0; a < levels.size(); ++a)
    CHECK(std::ranges::count_if(members, [&](const auto& member) { return held(member.orbitals[a]); }) == 1);
  // Hartree–Fock keeps each l together, and the other methods each batch of four.
  const auto unit = method == Method::hf ? std::ranges::count(levels, 0, &scf::Orbital::l) : 4;
  for (const scf::Solution& member : members)
    CHECK(std::ranges::count_if(member.orbitals, held) <= std::ssize(levels) / size + unit);
  CHECK_THROWS_WITH(scf::profile(members[0]), mentions("needs the team"));
}

TEST_CASE("A divided solution has the same profile and nucleus, and can be gathered") {
  const auto problem = GENERATE(std::pair("Gd", scf::Options{.method = Method::hf, .divided = true}),
                                std::pair("Gd", scf::Options{.method = Method::kli, .divided = true}),
                                std::pair("Xe", scf::Options{.method = Method::kli}));
  const auto describe = [&](const Team& team) {
    scf::Solution solution = solve_in(team, problem.first, problem.second);
    density::Profile profile = scf::profile(solution, {.team = team});
    const density::Cusp cusp = density::cusp(scf::nucleus(solution, solution.atom.z, {.team = team}));
    scf::gather_on_first(solution, team);
    return std::tuple(std::move(solution), std::move(profile), cusp);
  };
  const auto [alone, profile, cusp] = describe({});
  const auto [gathered, shared_profile, shared_cusp] = from_team(3, describe).front();
  check_same(gathered, alone);
  CHECK_THAT(shared_cusp.f_s, relative(cusp.f_s, 1e-9));
  CHECK_THAT(shared_cusp.f_x, relative(cusp.f_x, 1e-9));
  REQUIRE(shared_profile.points().size() == profile.points().size());
  for (std::size_t s = 0; s < profile.spins.size(); ++s) {
    // Weighted, so that the valence counts too.
    for (const auto field : {&density::Fields::rho, &density::Fields::tau, &density::Fields::exchange})
      CHECK(largest_difference(profile.weight * shared_profile.spins[s].*field,
                               profile.weight * profile.spins[s].*field) < 1e-9);
  }
}

TEST_CASE("A team of any size goes on from the state of any other") {
  const auto sizes = GENERATE(std::pair(1, 3), std::pair(3, 1), std::pair(2, 4));
  const scf::Options plain = GENERATE(scf::Options{.method = Method::oep}, scf::Options{.method = Method::hf},
                                      scf::Options{.method = Method::lda, .aufbau = true});
  CAPTURE(sizes.first, sizes.second, plain.method);
  const scf::Solution unbroken = solve_in({}, "Fe", plain);
  const auto states = from_team(sizes.first, [&](const Team& team) {
    std::vector<std::vector<double>> saved;
    scf::Options options = plain;
    options.on_iteration = [&](const scf::Iteration& iteration) { saved.push_back(iteration.state()); };
    solve_in(team, "Fe", options);
    return saved;
  });
  CHECK((states.front() == states.back()));
  for (const std::size_t saved : {std::size_t{1}, states[0].size() / 2, states[0].size() - 3}) {
    int first_step = 0;
    const auto resume = [&](const Team& team) {
      scf::Options options = plain;
      options.restart = states[0][saved];
      options.on_iteration = [&](const scf::Iteration& iteration) {
        if (team.rank == 0 && first_step == 0) first_step = iteration.number;
      };
      return solve_in(team, "Fe", options);
    };
    const scf::Solution resumed = from_team(sizes.second, resume).back();
    check_same(resumed, unbroken);
    CHECK(std::cmp_greater(first_step, saved + 1));
    CHECK(resumed.iterations <= unbroken.iterations + 3);
  }
}

TEST_CASE("The plan of exchange has every tile once, and gives each member a part of the elements") {
  std::mt19937 random(6);
  for (int trial = 0; trial < 200; ++trial) {
    const int members = std::uniform_int_distribution(1, 12)(random);
    std::vector<double> cost(std::uniform_int_distribution(1, 70)(random));
    std::ranges::generate(cost, [&] { return std::uniform_real_distribution(1.0, 2.0)(random); });
    std::ranges::sort(cost);
    const auto elements = std::ssize(cost);
    std::multiset<std::pair<Index, Index>> tiles;
    bool at_hand = true;
    for (int member = 0; member < members; ++member) {
      std::set<Index> held;
      for (const scf::ExchangeRound& round :
           scf::plan_exchange(elements, [&](Index inner, Index) { return cost[inner]; }, members)) {
        held.insert(round.elements.begin(), round.elements.end());
        for (const auto& [inner, outer] : round.tiles[member]) {
          at_hand = at_hand && inner <= outer && held.contains(inner) && held.contains(outer);
          tiles.emplace(inner, outer);
        }
        at_hand = at_hand && std::ssize(held) <= elements / members + elements / 8 + 3;
        for (const Index element : round.released[member]) at_hand = at_hand && held.erase(element) == 1;
      }
      at_hand = at_hand && held.empty();
    }
    CAPTURE(members, elements);
    CHECK(at_hand);
    CHECK(std::ssize(tiles) == elements * (elements + 1) / 2);
    CHECK(std::ranges::adjacent_find(tiles) == tiles.end());
  }
}
