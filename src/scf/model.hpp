// A model of the electrons' interaction is a sum of terms:
//
//     const Model hartree_fock{Hartree(), Fock()};
#pragma once

#include <concepts>
#include <memory>
#include <vector>

#include "scf/terms/term.hpp"

namespace highz::scf {

class Model {
 public:
  template <std::derived_from<Term>... Terms>
  Model(Terms... terms) : terms_{std::make_shared<Terms>(std::move(terms))...} {}

  void add(std::shared_ptr<Term> term) { terms_.push_back(std::move(term)); }
  const std::vector<std::shared_ptr<Term>>& terms() const { return terms_; }

  /// Replaces the terms' Traits::smooth_potential.
  void use_smooth_potential(double splines) { smooth_potential_ = splines; }

  /// The sum of the terms. Its potentials and its correction step have their full size, even where they are zero.
  Contribution operator()(const Electrons& electrons) const;
  /// Whatever any of the terms needs.
  Traits traits() const;
  /// With the terms' stand-ins.
  Model for_survey(double strength) const;
  void use(const std::vector<Response>& responses) const;
  Review review(const Electrons& electrons, const Energies& energy) const;

  /// Whether the iteration can fill the levels as it goes. That takes a local potential of the density, in which each
  /// level is the derivative of the energy by its occupation (Janak's theorem).
  bool fills_by_levels() const;

 private:
  std::vector<std::shared_ptr<Term>> terms_;
  double smooth_potential_ = 0;
};

Energies& operator+=(Energies& sum, const Energies& more);

}  // namespace highz::scf
