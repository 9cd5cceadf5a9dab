#include "highz/core/pulay.hpp"

#include <utility>

#include "highz/core/linear_algebra.hpp"

namespace highz {

Trial pulay_mix(std::vector<Trial>& history, Trial latest, const Vector& weight, const Team& team) {
  constexpr std::size_t depth = 8;
  if (history.size() == depth) history.erase(history.begin());
  const auto older = static_cast<Index>(history.size());
  history.push_back(latest);
  if (older == 0) return latest;

  // In differences of neighbours, each scaled to length one, the least-squares problem is best conditioned.
  Matrix differences(weight.size(), older);
  for (Index i = 0; i < older; ++i)
    differences.col(i) = weight.cwiseProduct(history[i + 1].residual - history[i].residual);
  Array squares = differences.colwise().squaredNorm();
  team.add_up(squares);
  const Vector scale = (squares.sqrt() + 1e-300).inverse();
  differences *= scale.asDiagonal();
  Matrix gram = differences.transpose() * differences;
  Vector projections = differences.transpose() * weight.cwiseProduct(latest.residual);
  team.add_up(gram);
  team.add_up(projections);
  gram.diagonal().array() += 1e-12;
  const Vector amounts = scale.cwiseProduct(solve_linear(gram, projections));
  for (Index i = 0; i < older; ++i) {
    latest.input -= amounts[i] * (history[i + 1].input - history[i].input);
    latest.residual -= amounts[i] * (history[i + 1].residual - history[i].residual);
  }
  return latest;
}

}  // namespace highz
