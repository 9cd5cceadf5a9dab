#include "scf/iteration/dielectric.hpp"

#include <utility>

#include "highz/radial/banded.hpp"

namespace highz::scf {

Dielectric::Dielectric(const radial::Multipoles& coulomb, std::vector<Response> responses)
    : responses_(std::move(responses)), weights_(coulomb.mesh().weights()) {
  Index size = 0;
  for (const Response& response : responses_) size += response.basis.cols();
  Matrix density(weights_.size(), size);
  Matrix system = Matrix::Zero(size, size);
  Index first = 0;
  for (const Response& response : responses_) {
    const Index count = response.basis.cols();
    density.middleCols(first, count) = response.density;
    system.block(first, first, count, count) = -response.matrix;
    first += count;
  }
  induced_.resize(weights_.size(), size);
  for (Index m = 0; m < size; ++m) induced_.col(m) = coulomb.potential(0, density.col(m));
  system += radial::overlap_matrix(coulomb.mesh(), density, induced_);

  // A constant potential has no response, so the matrix is singular without this much more on its diagonal.
  constexpr double regularization = 1e-10;
  scale_ = unit_diagonal_scale(system);
  system = scale_.asDiagonal() * system * scale_.asDiagonal();
  system.diagonal().array() += regularization;
  solve_ = linear_solver(system);
}

Matrix Dielectric::screened(const Matrix& bare) const {
  Vector source(scale_.size());
  Index first = 0;
  for (Index s = 0; s < bare.cols(); ++s) {
    const Matrix& density = responses_[s].density;
    source.segment(first, density.cols()) = density.transpose() * (weights_ * bare.col(s).array()).matrix();
    first += density.cols();
  }
  const Vector correction = induced_ * scale_.cwiseProduct(solve_(scale_.cwiseProduct(source)));
  return bare.colwise() - correction;
}

}  // namespace highz::scf
