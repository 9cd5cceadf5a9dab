// A member of a team holds some orbitals on all elements, and an exchange tile needs all orbitals on two elements.
// The one is turned into the other, and back, a few elements at a time.
#pragma once

#include "scf/exchange/tiles.hpp"

namespace highz::scf {

class Transposer {
 public:
  /// On element e only the orbitals with l < counts[e] take part.
  Transposer(const radial::Mesh& mesh, const Channel& channel, const std::vector<int>& counts);

  /// Gives every member all orbitals on these elements, with no action so far.
  void fetch(const std::vector<Index>& elements);

  /// An element that was fetched and not yet released.
  TileWorker::Element operator[](Index element) { return {element, orbitals_[element].at(0), partial_[element].at(0)}; }

  /// Each member gives up the elements in its list, and the action on them goes to the members that hold the orbitals.
  void release(const std::vector<std::vector<Index>>& elements_of);

  /// K P on the own orbitals, once every member has released all elements.
  Matrix action() &&;

 private:
  /// The columns of a member that take part on an element.
  Channel::Range columns(int member, Index element) const;

  const Channel& channel_;
  const Team& team_;
  std::vector<Channel::Range> shares_;
  std::vector<Index> widths_;
  Array root_weight_, root_occupation_;
  /// One strip for each element, or none.
  std::vector<Strips> orbitals_, partial_;
  Matrix action_;
};

}  // namespace highz::scf
