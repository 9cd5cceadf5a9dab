#include "nucleus.hpp"

#include <limits>

#include "highz/core/error.hpp"

namespace highz::ranking {
namespace {

/// The factor is followed inwards from the first panel's edge, over this many powers of ten in r.
constexpr int decades = 10;
/// It has its limit if the last decade changes it by less than this fraction, or this much where it is below 1.
constexpr double settled_change = 1e-5;
/// Even ln r changes by the same amount in every decade. A change that shrinks to less than this share may add up.
constexpr double divergent_share = 0.99;

/// The same density, with its first panel cut at each power of ten.
density::Profile towards_nucleus(const density::Profile& atom) {
  std::vector<double> edges = atom.panels.value().edges();
  for (int i = 0; i < decades; ++i) edges.insert(edges.begin() + 1, edges[1] / 10);
  radial::Panels panels(std::move(edges), atom.panels.value().order());
  density::Fields fields = density::interpolate(atom, atom.total(), panels.points());
  return density::spherical_profile(std::move(panels), {std::move(fields)});
}

}  // namespace

double factor_at_nucleus(const functionals::Functional& functional, const density::Profile& atom, UniformGas uniform) {
  // The whole density is passed, since a functional may be non-local.
  const density::Profile profile = towards_nucleus(atom);
  const Array everywhere = functionals::energy_density(functional, profile) / uniform(profile.spins[0].rho);
  // At the first point of each decade, the innermost first.
  const int order = profile.panels.value().order();
  const Array factor = everywhere(Eigen::seqN(order, decades, order));
  if (factor.isNaN().any()) throw ConvergenceError("the functional is not a number at the nucleus");
  if (!factor.allFinite()) return std::numeric_limits<double>::infinity();
  const Array change = (factor.head(decades - 1) - factor.tail(decades - 1)).abs();
  if (change[0] < settled_change * std::max(1.0, std::abs(factor[0]))) return factor[0];
  if ((change.head(3) > divergent_share * change.segment(1, 3)).all()) return std::numeric_limits<double>::infinity();
  throw ConvergenceError("the functional does not settle at the nucleus");
}

}  // namespace highz::ranking
