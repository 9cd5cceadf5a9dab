#include "highz/systems/jellium_cluster.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <vector>

#include "edges.hpp"
#include "highz/core/error.hpp"
#include "highz/radial/eigenstates.hpp"
#include "highz/systems/ranges.hpp"
#include "scf/methods.hpp"
#include "uniform_gas.hpp"

namespace highz::systems {
namespace {

/// An edge lies at the radius, where the background's potential has a jump in its curvature.
radial::Mesh cluster_mesh(double radius, double rs, double refinement) {
  std::vector<double> edges{0};
  extend_uniformly(edges, radius, 1.2 * rs / refinement);
  extend_into_vacuum(edges, rs, refinement);
  return radial::Mesh(edges);
}

/// The lowest levels of a potential, filled up.
atom::Configuration lowest_shells(const radial::Mesh& mesh, const Array& potential, double electrons) {
  // Inside the sphere a level has kR ≈ l + π(nodes + 1), and k_F R = 1.92 N^{1/3}.
  const double reach = 1.92 * std::cbrt(electrons) + 5;
  std::vector<radial::QuantumNumbers> states;
  for (int l = 0; l < reach; ++l)
    for (int nodes = 0; l + 2.5 * (nodes + 1) < reach; ++nodes) states.push_back({nodes + l + 1, l});
  const Array energy = radial::eigenstates(mesh, potential, states).energy;
  std::vector<Index> order(states.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](Index a, Index b) { return energy[a] < energy[b]; });

  atom::Configuration shells;
  for (const Index i : order) {
    if (electrons <= 0) break;
    shells.push_back({states[i].n, states[i].l, std::min(electrons, 4.0 * states[i].l + 2)});
    electrons -= shells.back().occupation;
  }
  std::sort(shells.begin(), shells.end(),
            [](const atom::Shell& a, const atom::Shell& b) { return std::tie(a.n, a.l) < std::tie(b.n, b.l); });
  return shells;
}

/// The fullest shells, filled up; nothing if that leaves one open.
atom::Configuration closed_shells(atom::Configuration shells, double electrons) {
  std::vector<atom::Shell*> fullest;
  for (atom::Shell& shell : shells) fullest.push_back(&shell);
  std::stable_sort(fullest.begin(), fullest.end(), [](const atom::Shell* a, const atom::Shell* b) {
    return a->occupation / a->capacity() > b->occupation / b->capacity();
  });
  for (atom::Shell* shell : fullest) {
    shell->occupation = electrons > 0 ? shell->capacity() : 0;
    electrons -= shell->occupation;
  }
  std::erase_if(shells, [](const atom::Shell& shell) { return shell.occupation == 0; });
  return electrons == 0 ? shells : atom::Configuration{};
}

/// Whether the solver can minimise the method's energy over the occupations in this field.
bool finds_occupations(const scf::Options& options) { return scf::model_of(options).fills_by_levels(); }

}  // namespace

void check_jellium_options(const scf::Options& options) {
  scf::validate({.z = 0, .shells = {{1, 0, 2}}}, options);
  if (options.aufbau && !finds_occupations(options))
    throw InputError("the aufbau filling of a jellium cluster needs an LDA or a GGA as its method");
}

scf::Options jellium_options() {
  return {.method = scf::Method::libxc, .xc = std::string(jellium_lda), .spin = scf::Spin::restricted};
}

JelliumCluster jellium_cluster(double electrons, double rs, const scf::Options& options) {
  check_jellium_cluster(electrons, rs);
  check_jellium_options(options);
  const double radius = rs * std::cbrt(electrons);
  const radial::Mesh mesh = cluster_mesh(radius, rs, options.refinement);
  const Array& r = mesh.r();
  const Array background =
      -electrons * (r < radius).select((3 - (r / radius).square()) / (2 * radius), mesh.inverse_r());
  const Array guess = model_barrier(r - radius, rs) - model_barrier_height(rs);
  const atom::Atom start{.z = 0, .shells = lowest_shells(mesh, guess, electrons)};
  scf::CentralField field{start, mesh, background, guess - background};
  scf::Options lowest = options;
  lowest.aufbau = true;
  if (!finds_occupations(options)) {
    lowest.method = scf::Method::libxc;
    lowest.xc = jellium_lda;
    lowest.factors.clear();
    lowest.smooth_potential.reset();
  }
  JelliumCluster cluster{radius, 0.6 * electrons * electrons / radius, scf::solve(field, lowest)};
  if (options.aufbau) return cluster;

  const atom::Configuration closed = closed_shells(cluster.solution.atom.shells, electrons);
  field.atom.shells = closed.empty() ? cluster.solution.atom.shells : closed;
  const bool same_method = finds_occupations(options);
  if (same_method && field.atom.shells.size() == cluster.solution.atom.shells.size()) return cluster;
  field.screening = cluster.solution.hartree_potential + cluster.solution.xc_potential.front();
  const double lowest_energy = cluster.solution.energy.total();
  cluster.solution = scf::solve(field, options);
  if (same_method) cluster.excitation = cluster.solution.energy.total() - lowest_energy;
  return cluster;
}

}  // namespace highz::systems
