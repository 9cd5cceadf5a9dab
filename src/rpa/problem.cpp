// The choice of meshes, frequencies and multipoles, and what they will cost.
#include <algorithm>
#include <bit>
#include <cmath>

#include "rpa/correlation.hpp"
#include "rpa/scheme.hpp"

namespace highz::rpa {
namespace {

Problem::Potential discretized(const Field& field, ElementSize size, double scale) {
  const radial::Mesh mesh = own_mesh(field, {scale * size.phase, scale * size.width});
  return {mesh.edges(), potential_on(field, mesh)};
}

/// The largest classical angular momentum at the energy of the highest level. In an excited state it exceeds every l.
int classical_l(const Field& field) {
  const double squared = (2 * field.mesh.r().square() * (field.homo() - field.potential())).maxCoeff();
  return static_cast<int>(std::sqrt(squared) - 0.5);
}

double sample_seconds(const Size& size, double elements) {
  // Measured on one core of 2.5 GHz with AVX2.
  constexpr double per_green_function_and_element = 6e-7;
  constexpr double operations_per_second = 2e10;
  // The share of the tiles that are not negligible.
  constexpr double filled = 0.5;
  const double nodes = block * elements;
  const double green_functions = size.shells * (size.l_max + size.occupied_l_max / 3.0);
  const double couplings = size.l_max * (size.occupied_l_max + 1.0) * (size.occupied_l_max + 1.0);
  const double operations = filled * nodes * nodes * (2 * green_functions + couplings) +
                            (size.l_max + 1) * ring_operations(static_cast<Index>(nodes));
  return green_functions * elements * per_green_function_and_element + operations / operations_per_second;
}

}  // namespace

Problem problem_of(const scf::Solution& solution, double refinement) {
  const Field field = field_of(solution);
  const Gap gap = gap_of(field);
  const Resolution resolution = resolution_for(solution.atom.electrons());
  const int l_max = last_multipole(std::max(field.l_max(), classical_l(field)));

  // A high multipole lives where ρ² r⁵ does, and excites electrons to the energy L²/2r².
  const Array squared = field.mesh.weights() * field.radial_density().square();
  const double moment = (squared * field.mesh.r()).sum();
  const double wave_number = (l_max + 0.5) * squared.sum() / moment;
  const double highest = 1000 * wave_number * wave_number + resolution.last_frequency * field.z * field.z;
  // The interaction raises every excitation energy of a ground state, but lowers those that lead downwards.
  const double lowest = gap.inversion > 0 ? gap.width / 8 : gap.width;
  const double step = gap.inversion > 0 ? std::min(resolution.step, step_with_inversion) : resolution.step;

  return {.z = field.z,
          .shells = field.shells,
          .fine = discretized(field, resolution.element, 1 / refinement),
          .coarse = discretized(field, resolution.element, coarser / refinement),
          .frequencies = FrequencyRule::reaching(lowest, step / refinement, highest),
          .l_max = l_max,
          .asymptote = 3.0 / 16 * moment,
          .inversion = gap.inversion};
}

Size size_of(const Problem& problem) {
  return {.shells = static_cast<int>(problem.shells.size()),
          .occupied_l_max = problem.shells.back().l,
          .l_max = problem.l_max,
          .elements = static_cast<int>(problem.fine.edges.size()) - 1,
          .frequencies = problem.frequencies.count};
}

Size expected_size(const atom::Configuration& shells) {
  constexpr double usual_gap = 0.03;
  const double electrons = atom::Atom{.shells = shells}.electrons();
  const Resolution resolution = resolution_for(electrons);
  const int l = std::ranges::max(shells, {}, &atom::Shell::l).l, n = shells.back().n;
  // The highest s orbital has n half waves, and the mesh spans Z times some 15 bohr.
  const double waves = pi * n / resolution.element.phase, span = std::log(15 * electrons) / resolution.element.width;
  const double highest = resolution.last_frequency * electrons * electrons;
  return {.shells = static_cast<int>(shells.size()),
          .occupied_l_max = l,
          .l_max = last_multipole(l),
          .elements = static_cast<int>(std::hypot(waves, span) + 3),
          .frequencies = FrequencyRule::reaching(usual_gap, resolution.step, highest).count};
}

Size expected_cluster_size(double electrons) {
  const Resolution resolution = resolution_for(electrons);
  // k_F R is both the phase across the cluster and about its largest l.
  const double phase = 1.92 * std::cbrt(electrons);
  const int l = static_cast<int>(phase) - 1;
  const double span = std::log(phase + 15) / resolution.element.width;
  return {.shells = static_cast<int>(phase * phase / 8) + 1,
          .occupied_l_max = l,
          .l_max = last_multipole(l),
          .elements = static_cast<int>(std::hypot((phase + 10) / resolution.element.phase, span)),
          .frequencies = FrequencyRule::reaching(0.01, resolution.step, 1e4).count};
}

int block_count(const Size& size) {
  // Each block finds the orbitals and the interiors anew, which takes about a tenth of this.
  constexpr double seconds_per_block = 0.5;
  const auto worth = static_cast<unsigned>(std::clamp(estimate_cost(size, {}).seconds / seconds_per_block, 1.0, 1e3));
  return std::min(static_cast<int>(std::bit_floor(worth)), SampleOrder{size.frequencies}.last());
}

scf::Cost estimate_cost(const Size& size, Block block) {
  constexpr double program_bytes = 4e7;
  const SampleOrder order{size.frequencies};
  scf::Cost cost{};
  for (int sample = block.index; sample < order.last(); sample += block.count)
    cost.seconds += sample_seconds(size, size.elements / (order.is_coarse(sample) ? coarser : 1));
  const double nodes = radial::block * size.elements;
  const double response = multipoles_at_a_time(size.elements, size.l_max) * nodes * (nodes + radial::block) / 2;
  const double per_channel = nodes * 2 * (radial::block + 3), per_shell = 6 * nodes;
  cost.bytes = program_bytes + 8 * (response + 6 * nodes * nodes + (size.l_max + size.occupied_l_max) * per_channel +
                                    size.shells * per_shell);
  return cost;
}

}  // namespace highz::rpa
