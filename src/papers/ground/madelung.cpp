#include "madelung.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "highz/core/error.hpp"
#include "highz/scf/solve.hpp"
#include "highz/study/atom_task.hpp"
#include "scf/occupations/closed_shells.hpp"

namespace highz::papers::ground {
namespace {

/// Madelung order is far from the ground state long before this Z, so a search that gets here has gone wrong.
constexpr int last_z_tried = 1000;

struct Family {
  const char* name;
  bool (*has)(const atom::Atom&);
};

constexpr std::array<Family, 3> families{{
    {"all atoms", [](const atom::Atom&) { return true; }},
    {"closed subshells", [](const atom::Atom& atom) { return atom.closed(); }},
    {"noble atoms", [](const atom::Atom& atom) { return std::ranges::count(atom::noble_series(atom.z), atom.z) > 0; }},
}};

struct Failure {
  int z;
  double excess;
  /// Such as "4s -> 3d": the subshells that lose and gain the most electrons.
  std::string transfer;
};

/// The subshell in which `more` has the most electrons beyond those of `fewer`.
std::string largest_surplus(const atom::Configuration& more, const atom::Configuration& fewer) {
  const atom::Shell shell = std::ranges::max(more, {}, [&](const atom::Shell& own) {
    const auto other = std::ranges::find_if(fewer, [&](const atom::Shell& s) { return s.n == own.n && s.l == own.l; });
    return own.occupation - (other == fewer.end() ? 0 : other->occupation);
  });
  return atom::shell_name(shell.n, shell.l);
}

Failure first_failure(const Family& family, const study::Context& context) {
  for (int z = 1; z <= last_z_tried; ++z) {
    const atom::Atom madelung{z, atom::madelung(z)};
    if (!family.has(madelung)) continue;
    context.tick(fmt::format("{}, Z = {}", family.name, z), {});
    const scf::Solution fixed = scf::solve(madelung, {.method = scf::Method::lda_x});
    const scf::Solution best = scf::solve(madelung, {.method = scf::Method::lda_x, .aufbau = true});
    const double excess = fixed.energy.total() - best.energy.total();
    if (excess > scf::ground_state_tolerance * z)
      return {z, excess,
              largest_surplus(madelung.shells, best.atom.shells) + " -> " +
                  largest_surplus(best.atom.shells, madelung.shells)};
  }
  throw ConvergenceError(fmt::format("no failure of Madelung order among {} up to Z = {}", family.name, last_z_tried));
}

study::Record first_failures(const study::Context& context) {
  std::vector<std::string> names, transfers;
  std::vector<int> z;
  std::vector<double> excess;
  for (const Family& family : families) {
    const Failure failure = first_failure(family, context);
    names.emplace_back(family.name);
    z.push_back(failure.z);
    excess.push_back(failure.excess);
    transfers.push_back(failure.transfer);
  }
  study::Record table{.display = study::Display::table};
  return table.axis("among", names, "1", "the atoms that were tried, by ascending Z")
      .add("Z", z, {"among"}, "1", "the first at which Madelung order is not the lda-x ground state")
      .add("excess", excess, {"among"}, "hartree", "its energy above that of the best fractional occupations")
      .add("transfer", transfers, {"among"}, "1", "the subshells that lose and gain the most electrons");
}

}  // namespace

study::Task madelung_task() {
  return {.group = "pieces",
          .label = "madelung_failures",
          .key = fmt::format("first failures of Madelung order, tolerance={}", scf::ground_state_tolerance),
          .seconds = 3,
          .piece = true,
          .run = first_failures,
          .uses_libxc = study::uses_libxc({.method = scf::Method::lda_x})};
}

}  // namespace highz::papers::ground
