// Exchange between the nodes of two elements.
#pragma once

#include <memory>
#include <span>

#include "highz/radial/multipoles.hpp"
#include "scf/channel.hpp"

namespace highz::scf {

/// Functions on the nodes of one element, a column each.
using Strip = Eigen::Array<double, radial::block, Eigen::Dynamic>;

/// Strips of equal width, not initialised. Each starts on a cache line, and a line between them keeps their same
/// entries out of each other's cache sets.
class Strips {
 public:
  Strips() = default;
  Strips(Index count, Index columns)
      : columns_(columns), lines_(std::make_unique_for_overwrite<Line[]>(count * stride() / line)) {}

  Index stride() const { return radial::block * columns_ + line; }
  double* at(Index strip, Index column = 0) {
    return reinterpret_cast<double*>(lines_.get()) + strip * stride() + column * radial::block;
  }
  Eigen::Map<Strip> operator[](Index strip) { return {at(strip), radial::block, columns_}; }

 private:
  static constexpr int line = 8;
  struct alignas(line * sizeof(double)) Line {
    double values[line];
  };
  Index columns_ = 0;
  std::unique_ptr<Line[]> lines_;
};

/// The work on one tile, with its scratch space.
class TileWorker {
 public:
  /// A strip of all the channel's orbitals, and one of the action on them. Both are times √(weight × occupation), which
  /// makes the density matrix and the integral plain products.
  struct Element {
    Index index;
    const double* orbitals;
    double* action;
  };

  /// For each l = 0, 1, …, the orbitals that take part in a tile.
  using Shells = std::span<const Channel::Range>;

  TileWorker(const radial::Multipoles& coulomb, int max_l);

  /// Adds what the elements inner ≤ outer do to each other's orbitals.
  void add(const Element& inner, const Element& outer, Shells shells);

  /// The multiplications in the matrix products of add().
  double products(Index inner, Index outer, Shells shells) const;

 private:
  struct Angles;
  static const Angles& angles(int count, int orders);
  int orders(Index inner, Index outer, int count) const;
  void set_multipoles(Index inner, Index outer, int column, int orders);
  void density_to_kernel(int column, int count, int orders, const Angles& rule);
  void apply(const double* kernel, Channel::Range shells, const Element& from, const Element& to);

  void (*multiply_)(const radial::Product&) = radial::kernels().multiply;
  const radial::Multipoles& coulomb_;
  Strips tiles_, multipoles_, at_angles_;
};

}  // namespace highz::scf
