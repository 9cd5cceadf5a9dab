#include "pauli.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "highz/density/ingredients.hpp"

namespace highz::observables {
namespace {

/// Of ∫ρ|difference|/T_s between the two forms. The second needs ∇²ρ, and v_xc between the nodes of the mesh.
constexpr double pauli_tolerance = 1e-3;

/// Σ weight·|φ|² over the orbitals, at ascending radii.
Array orbital_sum(const scf::Solution& solution, const std::vector<double>& weights, const Array& radii) {
  // A heavy atom has thousands of orbitals, which are not copied all at once.
  constexpr Index batch = 128;
  Array sum = Array::Zero(radii.size());
  Matrix columns(solution.mesh.size(), batch);
  Array factors(batch);
  Index filled = 0;
  for (std::size_t a = 0; a < weights.size(); ++a) {
    if (weights[a] != 0) {
      columns.col(filled) = solution.orbitals[a].p;
      factors[filled++] = weights[a];
    }
    if (filled == 0 || (filled < batch && a + 1 < weights.size())) continue;
    const Matrix values = solution.mesh.interpolate_columns(columns.leftCols(filled), radii);
    for (Index k = 0; k < filled; ++k) sum += factors[k] * values.col(k).array().square();
    filled = 0;
  }
  return sum / (4 * pi * radii.square());
}

/// One spin, or both.
struct PauliChannel {
  std::string suffix, meaning;
  density::Fields fields;
  double (*occupation)(const scf::Orbital&);
};

void add_pauli_potential(Record& record, const scf::Solution& solution, const density::Profile& profile,
                         const PauliChannel& channel) {
  double highest = std::numeric_limits<double>::lowest();
  for (const scf::Orbital& orbital : solution.orbitals)
    if (channel.occupation(orbital) > 0) highest = std::max(highest, orbital.energy);
  std::vector<double> weights;
  weights.reserve(solution.orbitals.size());
  for (const scf::Orbital& orbital : solution.orbitals)
    weights.push_back(channel.occupation(orbital) > 0 ? channel.occupation(orbital) * (highest - orbital.energy) : 0);

  const density::Fields& fields = channel.fields;
  const auto occupied = (fields.rho > density::density_floor(profile)).eval();
  const Array tau_w = fields.sigma() / (8 * fields.rho);
  const Array rho_v = (fields.tau - tau_w).max(0) + orbital_sum(solution, weights, profile.points());
  record.add("v_pauli" + channel.suffix, Array(occupied.select(rho_v / fields.rho, 0.0)), {"r"}, "hartree",
             "exact Pauli potential" + channel.meaning);

  const Array kohn_sham = record.array(record.has("v_ks") ? "v_ks" : "v_ks" + channel.suffix);
  const Array from_euler = fields.rho * (highest - kohn_sham) - tau_w + fields.laplacian / 4;
  const double difference = profile.integral(occupied.select((rho_v - from_euler).abs(), 0.0));
  if (!(difference <= pauli_tolerance * profile.integral(fields.tau)))
    record.warn(fmt::format("the two forms of v_pauli{} differ by {:.0e} of the kinetic energy", channel.suffix,
                            difference / profile.integral(fields.tau)));
}

}  // namespace

void add_pauli_potentials(Record& record, const scf::Solution& solution, const density::Profile& profile) {
  using scf::Orbital;
  const auto add = [&](const PauliChannel& channel) { add_pauli_potential(record, solution, profile, channel); };
  if (solution.xc_potential.size() == 1)
    add({"", "", profile.total(), [](const Orbital& a) { return a.occupation(); }});
  if (!profile.polarized()) return;
  add({"_up", ", spin up", profile.spins[0], [](const Orbital& a) { return a.up; }});
  add({"_down", ", spin down", profile.spins[1], [](const Orbital& a) { return a.down; }});
}

}  // namespace highz::observables
