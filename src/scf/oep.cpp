#include "oep.hpp"

namespace highz::scf {

OepSolver::OepSolver(const Response& response)
    : basis_(response.basis),
      scale_(response.matrix.diagonal().cwiseAbs().cwiseSqrt().cwiseInverse()),
      constant_(scale_.cwiseInverse().normalized()),
      solve_(linear_solver(Matrix(scale_.asDiagonal() * response.matrix * scale_.asDiagonal()) -
                           constant_ * constant_.transpose())) {}

Array OepSolver::step(const radial::Mesh& mesh, const Array& v, const Channel& channel, const Matrix& action,
                      const Array& kli, const Array& correction) const {
  if (basis_.cols() == 0) return Array::Zero(mesh.size());
  const Vector shift = mesh.weights() * density_shift(mesh, v, channel, kli + correction, action);
  const Vector homo = mesh.weights() * channel.borrow({channel.homo()}).array().square();

  // χx + λh = shift and hᵀx = ⟨correction⟩, with h for the highest orbital. With μ = gᵀx the first equation is
  // (χ − ggᵀ)x = shift − λh − μg, which leaves two equations for λ and μ.
  Matrix sources(basis_.cols(), 3);
  sources << scale_.cwiseProduct(basis_.transpose() * homo), constant_, scale_.cwiseProduct(basis_.transpose() * shift);
  const Matrix solutions = solve_(sources);
  Matrix conditions = sources.leftCols(2).transpose() * solutions;
  conditions(0, 2) -= homo.dot(correction.matrix());
  conditions(1, 1) += 1;
  const Vector x = solutions.col(2) - solutions.leftCols(2) * solve_linear(conditions.leftCols(2), conditions.col(2));
  return -(basis_ * scale_.cwiseProduct(x));
}

}  // namespace highz::scf
