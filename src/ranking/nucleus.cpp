#include "nucleus.hpp"

#include <algorithm>
#include <limits>

#include "highz/core/error.hpp"

namespace highz::ranking {
namespace {

/// The factor is followed inwards from this Zr, halving r each time. The first sample has q ≈ −7, the last −10¹².
constexpr double outermost = 0.04;
constexpr int samples = 38;
/// Changes count as none below this fraction of the factor, or below this much where the factor is less than 1.
constexpr double negligible_change = 1e-5;
/// Even ln r changes by the same amount at each halving. Changes that shrink to less than this share have a sum.
constexpr double divergent_share = 0.99;

/// The same density, on panels that are halved towards the nucleus.
density::Profile towards_nucleus(const density::Profile& atom, double z) {
  const radial::Panels& original = atom.panels.value();
  std::vector<double> edges{0};
  for (int i = samples; i >= 0; --i) edges.push_back(std::ldexp(outermost / z, -i));
  for (const double edge : original.edges())
    if (edge > edges.back()) edges.push_back(edge);
  radial::Panels panels(std::move(edges), original.order());
  density::Fields fields = density::interpolate(atom, atom.total(), panels.points());
  return density::spherical_profile(std::move(panels), {std::move(fields)});
}

/// The sizes of the differences between neighbours.
Array changes(const Array& values) { return (values.tail(values.size() - 1) - values.head(values.size() - 1)).abs(); }

bool negligible(double change, double factor) { return change < negligible_change * std::max(1.0, std::abs(factor)); }

bool grows_without_bound(const Array& factor) {
  if (factor.isInf().any()) return true;
  const Array last = changes(factor).tail(4);
  return !negligible(last[3], factor[samples - 1]) && (last.tail(3) > divergent_share * last.head(3)).all();
}

}  // namespace

double factor_at_nucleus(const functionals::Functional& functional, const density::Profile& atom, double z,
                         UniformGas uniform) {
  // The whole density is passed, since a functional may be non-local.
  const density::Profile profile = towards_nucleus(atom, z);
  const Array everywhere = functionals::energy_density(functional, profile) / uniform(profile.spins[0].rho);
  // At the first point of each halved panel, from the outside in.
  const int order = profile.panels.value().order();
  const Array factor = everywhere(Eigen::seqN(order, samples, order)).reverse();
  if (grows_without_bound(factor)) return std::numeric_limits<double>::infinity();

  // The parabola through r, r/2 and r/4, at r = 0.
  constexpr int count = samples - 2;
  const Array limit = (factor.head(count) - 6 * factor.segment(1, count) + 8 * factor.tail(count)) / 3;
  // The outermost three that agree count, since some formulas, such as libxc's csk4, lose all digits at larger |q|.
  const Array change = changes(limit);
  for (Index i = 2; i < count; ++i)
    if (negligible(change[i - 2] + change[i - 1], limit[i])) return limit[i];
  throw ConvergenceError(factor.allFinite() ? "the functional has no limit at the nucleus"
                                            : "the functional is not finite near the nucleus");
}

}  // namespace highz::ranking
