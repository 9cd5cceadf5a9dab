#include "scf/terms/kli.hpp"

#include <utility>

#include "scf/exchange/action.hpp"

namespace highz::scf {
namespace {

/// Where the radial density is as small as this, the orbitals are round-off.
constexpr double vacuum_density = 1e-30;

/// The potential of the steps, s = Σ q_a c_a P_a²/n. With ⟨v_x⟩ = ⟨slater⟩ + ⟨s⟩ in c_a, it solves
/// n s − Σ q_a ⟨s⟩_a P_a² = Σ q_a (⟨slater⟩_a − ⟨P_a|X_a⟩) P_a². That is symmetric and positive definite, and conjugate
/// gradients need a few dozen products however many shells there are.
Array step_potential(const radial::Mesh& mesh, const Channel& channel, const Matrix& action, const Array& n,
                     const Array& slater) {
  const Array& w = mesh.weights();
  const Matrix shells = channel.states.p.cwiseAbs2();
  Array lower = channel.occupation;
  lower[outermost_level(channel)] = 0;
  lower = channel.own(lower);
  const auto spread = [&](const Array& constants) {
    return channel.total<Array>(shells * (lower * constants).matrix());
  };
  const auto means = [&](const Array& v) -> Array { return Vector(shells.transpose() * (w * v).matrix()); };

  Array residual = spread(means(slater) - overlaps(mesh, channel.states.p, action));
  Array step = Array::Zero(mesh.size());
  Array direction = residual / n;
  double size = (w * residual * direction).sum();
  const double round_off = 1e-28 * size;
  for (Index i = 0; i < 2 * channel.size() + 4 && size > round_off; ++i) {
    const Array image = n * direction - spread(means(direction));
    const double length = size / (w * direction * image).sum();
    step += length * direction;
    residual -= length * image;
    const double previous = std::exchange(size, (w * residual.square() / n).sum());
    direction = residual / n + size / previous * direction;
  }
  return step;
}

}  // namespace

Index outermost_level(const Channel& channel) {
  const Index edge = last_responding_node(channel.density());
  Index level = 0;
  (channel.occupation * channel.from_all(channel.states.p.row(edge).transpose().array().square())).maxCoeff(&level);
  return level;
}

double missing_constant(const radial::Mesh& mesh, const Channel& channel, const Matrix& action, const Array& v_x) {
  if (channel.size() == 0 || outermost_level(channel) == channel.homo()) return 0;
  return (channel.projections(mesh, action) - channel.means(mesh, v_x))[channel.homo()];
}

Array kli_potential(const radial::Multipoles& coulomb, const Channel& channel, const Matrix& action) {
  const radial::Mesh& mesh = coulomb.mesh();
  if (channel.size() == 0) return Array::Zero(mesh.size());
  const Array density = channel.density();
  // In the vacuum, outside the atom or inside a hollow one, an electron misses the field of one of the others.
  const Array in_vacuum = -coulomb.potential(0, density) / channel.occupation.sum();
  const Array n = density + vacuum_density;
  const Array slater = (channel.sum_of_products(action) + vacuum_density * in_vacuum) / n;
  return slater + step_potential(mesh, channel, action, n, slater);
}

Contribution Kli::operator()(const Electrons& electrons) const {
  const radial::Mesh& mesh = electrons.mesh();
  Contribution result{.xc_potential = Matrix(mesh.size(), electrons.channels.size()),
                      .final_constant = Array(electrons.channels.size())};
  for (Index s = 0; s < result.xc_potential.cols(); ++s) {
    const Channel& channel = electrons.channels[s];
    const Matrix action = exchange_action(electrons.coulomb, channel, Reach::within_orbitals);
    result.energy.exchange += fraction_ * exchange_energy(mesh, channel, action);
    const Array v_x = kli_potential(electrons.coulomb, channel, action);
    result.xc_potential.col(s) = fraction_ * v_x;
    result.final_constant[s] = fraction_ * missing_constant(mesh, channel, action, v_x);
  }
  return result;
}

}  // namespace highz::scf
