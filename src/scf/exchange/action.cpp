#include "scf/exchange/action.hpp"

#include "scf/distributed/ensemble_exchange.hpp"
#include "scf/exchange/open_shells.hpp"

namespace highz::scf {

Matrix exchange_action(const radial::Multipoles& coulomb, const Channel& channel, Reach reach) {
  if (channel.size() == 0) return Matrix::Zero(coulomb.mesh().size(), 0);
  Matrix action = ensemble_action(coulomb, channel, reach);
  OpenShells(coulomb, channel).add_action(action);
  return action;
}

double exchange_energy(const radial::Mesh& mesh, const Channel& channel, const Matrix& action) {
  return channel.total((channel.own(channel.occupation) * overlaps(mesh, channel.states.p, action)).sum() / 2);
}

}  // namespace highz::scf
