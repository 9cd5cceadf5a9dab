#include "scf/terms/oep.hpp"

#include "scf/exchange/action.hpp"

namespace highz::scf {

// Let x be the coefficients of the splines, χ the response among them, and h their means over the outermost orbital.
// With a multiplier λ for the condition on that orbital,
//
//     χx + λh = shift,    hᵀx = mean.
//
// A constant potential, with the coefficients g, has next to no response, so χ is singular; χ − ggᵀ is not. With
// μ = gᵀx the first equation becomes (χ − ggᵀ)x = shift − λh − μg, which leaves two equations for λ and μ.
Oep::InverseResponse::InverseResponse(const Response& response)
    : splines_(response.basis),
      scale_(unit_diagonal_scale(response.matrix)),
      constant_(scale_.cwiseInverse().normalized()),
      solve_(linear_solver(Matrix(scale_.asDiagonal() * response.matrix * scale_.asDiagonal()) -
                           constant_ * constant_.transpose())) {}

Array Oep::InverseResponse::operator()(const Vector& shift, const Vector& orbital, double mean) const {
  Matrix sources(splines_.cols(), 3);
  sources << scale_.cwiseProduct(splines_.transpose() * orbital), constant_,
      scale_.cwiseProduct(splines_.transpose() * shift);
  const Matrix solutions = solve_(sources);
  Matrix conditions = sources.leftCols(2).transpose() * solutions;
  conditions(0, 2) -= mean;
  conditions(1, 1) += 1;
  const Vector x = solutions.col(2) - solutions.leftCols(2) * solve_linear(conditions.leftCols(2), conditions.col(2));
  return splines_ * scale_.cwiseProduct(x);
}

void Oep::use(const std::vector<Response>& responses) {
  inverse_responses_.clear();
  for (const Response& response : responses) inverse_responses_.emplace_back(response);
}

Contribution Oep::operator()(const Electrons& electrons) const {
  const radial::Mesh& mesh = electrons.mesh();
  const Matrix zero = Matrix::Zero(mesh.size(), std::ssize(electrons.channels));
  Contribution result{.xc_potential = zero, .correction_step = zero, .final_constant = Array::Zero(zero.cols())};
  for (Index s = 0; s < zero.cols(); ++s) {
    const Channel& channel = electrons.channels[s];
    if (channel.size() == 0) continue;
    const Matrix action = exchange_action(electrons.coulomb, channel, Reach::within_orbitals);
    result.energy.exchange += exchange_energy(mesh, channel, action);
    const Array v_x = kli_potential(electrons.coulomb, channel, action) + electrons.correction.col(s).array();
    // For one shell alone X = v_x P, and KLI is exact.
    if (channel.size() > 1) {
      const Vector shift = mesh.weights() * density_shift(mesh, electrons.potential.col(s), channel, v_x, action);
      const Vector outermost = mesh.weights() * channel.orbitals({outermost_level(channel)}).array().square();
      result.correction_step.col(s) =
          -inverse_responses_[s](shift, outermost, outermost.dot(electrons.correction.col(s)));
    }
    result.xc_potential.col(s) = v_x.matrix() + result.correction_step.col(s);
    result.final_constant[s] = missing_constant(mesh, channel, action, result.xc_potential.col(s));
  }
  result.scaling_derivative = result.energy.exchange;
  return result;
}

// The response of a ground state is negative definite, so the OEP is a minimum. An electron above a hole can move down,
// which adds a positive part: the OEP is then a saddle point, and need not exist. And where that electron has a node
// outside the others, an ever narrower spike of the potential goes on lowering the energy.
Review Oep::review(const Electrons& electrons, const Energies& /*energy*/) const {
  for (const Channel& channel : electrons.channels)
    if (channel.size() > 1 && channel.hole()) return {.doubt = "the potential has sharp features"};
  return {};
}

}  // namespace highz::scf
