#include "scf/sternheimer.hpp"

#include <algorithm>
#include <limits>

namespace highz::scf {

using radial::Batch;
using radial::lanes;

namespace {

/// The square of this is round-off beside the lowest density at which a potential is still varied.
constexpr double negligible_orbital = 1e-13;

Index orbitals_from(const Channel& channel, Index first) {
  return std::min<Index>(lanes, channel.states.p.cols() - first);
}

}  // namespace

Sternheimer::Sternheimer(const radial::Mesh& mesh, const Array& v, const Channel& channel, Index first)
    : Sternheimer(
          mesh, v, channel, first,
          radial::window_of(channel.states.p.middleCols(first, orbitals_from(channel, first)), negligible_orbital)) {}

Sternheimer::Sternheimer(const radial::Mesh& mesh, const Array& v, const Channel& channel, Index first,
                         radial::Window window)
    : mesh_(mesh),
      first_(first),
      window_(window),
      p_(batch_of(channel.states.p)),
      resolvent_(mesh, pinned(v, channel), window.first) {
  const Index filled = orbitals_from(channel, first);
  occupations_.head(filled) = channel.occupation.segment(channel.own().first + first, filled);
}

Batch Sternheimer::batch_of(const Matrix& columns) const {
  Batch batch(lanes, window_.nodes());
  for (int lane = 0; lane < lanes; ++lane)
    batch.row(lane) = window_.of(columns.col(std::min(first_ + lane, columns.cols() - 1)));
  return batch;
}

void Sternheimer::solve(Batch& values) const {
  project(values);
  resolvent_.solve(values);
  project(values);
}

Batch Sternheimer::pinned(const Array& v, const Channel& channel) const {
  const Channel::Range own = channel.own();
  Batch u(lanes, window_.nodes());
  for (int lane = 0; lane < lanes; ++lane) {
    const Index a = std::min(own.first + first_ + lane, own.end() - 1);
    const int l = channel.levels[a].l;
    u.row(lane) = window_.of(v) + 0.5 * l * (l + 1) * window_.of(mesh_.inverse_r()).square() - channel.states.energy[a];
    Index largest = 0;
    p_.row(lane).abs().maxCoeff(&largest);
    u(lane, largest) = std::numeric_limits<double>::infinity();
  }
  return u;
}

void Sternheimer::project(Batch& values) const {
  const radial::PerLane part = radial::overlap(mesh_, p_, values, window_.first);
  for (Index i = 0; i < values.cols(); ++i) values.col(i) -= part * p_.col(i);
}

}  // namespace highz::scf
