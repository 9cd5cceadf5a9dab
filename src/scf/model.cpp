#include "scf/model.hpp"

#include <algorithm>
#include <utility>

namespace highz::scf {
namespace {

void accumulate(Contribution& sum, Contribution more) {
  sum.energy += more.energy;
  if (sum.scaling_derivative && more.scaling_derivative)
    *sum.scaling_derivative += *more.scaling_derivative;
  else
    sum.scaling_derivative.reset();
  if (more.hartree_potential.size() > 0) sum.hartree_potential += more.hartree_potential;
  if (more.xc_potential.size() > 0) sum.xc_potential += more.xc_potential;
  if (more.correction_step.size() > 0) sum.correction_step += more.correction_step;
  if (more.final_constant.size() > 0) sum.final_constant = more.final_constant;
  if (sum.action.empty())
    sum.action = std::move(more.action);
  else
    for (std::size_t s = 0; s < more.action.size(); ++s) sum.action[s] += more.action[s];
}

}  // namespace

Energies& operator+=(Energies& sum, const Energies& more) {
  for (const auto part :
       {&Energies::kinetic, &Energies::nuclear, &Energies::hartree, &Energies::exchange, &Energies::correlation})
    sum.*part += more.*part;
  return sum;
}

Contribution Model::operator()(const Electrons& electrons) const {
  const Matrix zero = Matrix::Zero(electrons.mesh().size(), std::ssize(electrons.channels));
  Contribution sum{
      .scaling_derivative = 0, .hartree_potential = zero.col(0), .xc_potential = zero, .correction_step = zero};
  for (const auto& term : terms_) accumulate(sum, (*term)(electrons));
  return sum;
}

Traits Model::traits() const {
  Traits all;
  for (const auto& term : terms_) {
    const Traits one = term->traits();
    all.exact_exchange |= one.exact_exchange;
    all.nonlocal |= one.nonlocal;
    all.uses_libxc |= one.uses_libxc;
    all.splines_per_element = std::max(all.splines_per_element, one.splines_per_element);
    all.ensemble_exchange |= one.ensemble_exchange;
    all.short_range_kernels += one.short_range_kernels;
    all.semilocal |= one.semilocal;
    all.rough |= one.rough;
    all.smooth_potential = std::max(all.smooth_potential, one.smooth_potential);
  }
  if (smooth_potential_ > 0) all.smooth_potential = smooth_potential_;
  if (all.smooth_potential > 0) all.nonlocal = all.rough = false;
  return all;
}

bool Model::fills_by_levels() const {
  const Traits all = traits();
  return !terms_.empty() && !all.exact_exchange && !all.nonlocal && all.smooth_potential == 0;
}

Model Model::for_survey(double strength) const {
  Model survey = *this;
  survey.smooth_potential_ = 0;
  for (auto& term : survey.terms_)
    if (auto stand_in = term->stand_in(strength)) term = std::move(stand_in);
  return survey;
}

void Model::use(const std::vector<Response>& responses) const {
  for (const auto& term : terms_) term->use(responses);
}

Review Model::review(const Electrons& electrons, const Energies& energy) const {
  Review all;
  for (const auto& term : terms_) {
    const Review one = term->review(electrons, energy);
    all.correction += one.correction;
    if (all.doubt.empty()) all.doubt = one.doubt;
    if (all.remark.empty()) all.remark = one.remark;
  }
  return all;
}

}  // namespace highz::scf
