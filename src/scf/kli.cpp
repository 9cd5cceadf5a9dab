#include "kli.hpp"

#include <utility>

namespace highz::scf {

Array kli_potential(const radial::Mesh& mesh, const Channel& channel, const Matrix& action) {
  if (channel.size() == 0) return Array::Zero(mesh.size());
  // Where the density is as small as this, the orbitals are round-off and the potential becomes −1/r.
  constexpr double vacuum = 1e-30;
  const Array& w = mesh.weights();
  const Team& team = channel.team();
  const Matrix& p = channel.states.p;
  const Matrix shells = p.cwiseAbs2();
  const Array q = channel.own(channel.occupation);
  // Σ q_a c_a P_a² without the highest orbital.
  Array lower = channel.occupation;
  lower[channel.homo()] = 0;
  lower = channel.own(lower);
  const auto spread = [&](const Array& constants) {
    Array sum = Vector(shells * (lower * constants).matrix());
    team.add_up(sum);
    return sum;
  };
  const auto means = [&](const Array& v) -> Array { return Vector(shells.transpose() * (w * v).matrix()); };

  Matrix sums = Matrix::Zero(mesh.size(), 2);
  sums.col(0) = shells * q.matrix();
  for (Index a = 0; a < p.cols(); ++a) sums.col(1) += q[a] * p.col(a).cwiseProduct(action.col(a));
  team.add_up(sums);
  const Array n = sums.col(0).array() + vacuum;
  const Array slater = (sums.col(1).array() - vacuum * mesh.inverse_r()) / n;

  // The step potential s = v_x − slater solves ns − spread(⟨s⟩) = source, which is symmetric and positive definite.
  // Conjugate gradients need a few dozen products however many shells there are.
  Array residual = spread(means(slater) - overlaps(mesh, p, action));
  Array step = Array::Zero(mesh.size());
  Array direction = residual / n;
  double size = (w * residual * direction).sum();
  const double small = 1e-28 * size;
  for (Index i = 0; i < 2 * channel.size() + 4 && size > small; ++i) {
    const Array image = n * direction - spread(means(direction));
    const double length = size / (w * direction * image).sum();
    step += length * direction;
    residual -= length * image;
    const double previous = std::exchange(size, (w * residual.square() / n).sum());
    direction = residual / n + size / previous * direction;
  }
  return slater + step;
}

}  // namespace highz::scf
