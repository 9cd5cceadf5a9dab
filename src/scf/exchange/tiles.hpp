// Exchange between the nodes of two elements.
#pragma once

#include <memory>
#include <vector>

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

  TileWorker(const radial::Multipoles& coulomb, const Channel& channel);

  /// Adds what the elements inner ≤ outer do to each other's orbitals with l < count.
  void add(const Element& inner, const Element& outer, int count);

  /// The multiplications in the matrix products of add().
  double products(int count, bool same_element) const;

 private:
  struct Angles;
  static const Angles& angles(int count);
  void density_to_kernel(Index inner, Index outer, int column, const Angles& rule);
  void apply(const double* kernel, int l, const Element& from, const Element& to);

  void (*multiply_)(const radial::Product&) = radial::kernels().multiply;
  const radial::Multipoles& coulomb_;
  std::vector<Channel::Range> ranges_;
  Strips tiles_, scratch_;
};

}  // namespace highz::scf
