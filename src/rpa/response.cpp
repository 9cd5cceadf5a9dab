#include "rpa/response.hpp"

#include <algorithm>

#include "highz/atom/terms.hpp"
#include "rpa/lapack.hpp"

namespace highz::rpa {
namespace {

constexpr Index tile_size = block * block;

/// The first number from `from` on that has the parity of `like`.
int with_parity(int from, int like) { return from + (from + like) % 2; }

}  // namespace

Response::Response(const Field& field)
    : field_(field), strips_(field.mesh.elements()), by_l_(field.mesh.elements() * tile_size, field.l_max() + 1) {
  products_.reserve(field.l_max() + 1);
  for (int l = 0; l <= field.l_max(); ++l) products_.emplace_back(field, l);
}

void Response::compute(double omega, int first, int last) {
  first_ = first;
  last_ = last;
  for (Index e = 0; e < std::ssize(strips_); ++e) strips_[e].setZero((e + 1) * tile_size, last - first + 1);
  for (int l_prime = std::max(first - field_.l_max(), 0); l_prime <= last + field_.l_max(); ++l_prime)
    add_channel(l_prime, omega);
}

void Response::add_channel(int l_prime, double omega) {
  const int least_l = std::max({l_prime - last_, first_ - l_prime, 0});
  const int most_l = std::min(l_prime + last_, field_.l_max());
  if (!interiors_.contains(l_prime)) interiors_[l_prime] = interiors(field_, l_prime);
  Matrix coupling = Matrix::Zero(most_l + 1, last_ + 1);
  for (int l = least_l; l <= most_l; ++l) {
    products_[l].start(l_prime, interiors_[l_prime], omega);
    for (int multipole = std::abs(l - l_prime); multipole <= std::min(l + l_prime, last_); multipole += 2)
      coupling(l, multipole) = 4 * (2 * l + 1) * (2 * l_prime + 1) * atom::three_j_squared(l, l_prime, multipole);
  }

  std::vector<Index> begins(most_l + 1);
  for (Index e = 0; e < std::ssize(strips_); ++e) {
    Index begin = e + 1;
    int top_l = -1;
    for (int l = least_l; l <= most_l; ++l) {
      begins[l] = products_[l].strip(e, by_l_.col(l).data());
      begin = std::min(begin, begins[l]);
      if (begins[l] <= e) top_l = l;
    }
    for (int l = least_l; l <= top_l; ++l)
      by_l_.col(l).segment(begin * tile_size, (begins[l] - begin) * tile_size).setZero();
    // l + l′ + L is even, so every second l feeds every second multipole.
    for (int l = least_l; l <= std::min(least_l + 1, top_l); ++l) {
      const int from = with_parity(std::max({l_prime - top_l, l - l_prime, first_}), l + l_prime);
      const int to = std::min(l_prime + top_l, last_);
      if (from > to) continue;
      const Matrix part = coupling(Eigen::seq(l, top_l, 2), Eigen::seq(from, to, 2));
      const Index rows = (e + 1 - begin) * tile_size;
      add_product(rows, {&by_l_(begin * tile_size, l), 2 * by_l_.rows()}, part,
                  {&strips_[e](begin * tile_size, from - first_), 2 * strips_[e].rows()});
      operations_ += 2.0 * static_cast<double>(rows * part.size());
    }
  }
}

void Response::matrix(int multipole, Matrix& s) const {
  const Index elements = std::ssize(strips_);
  s.resize(elements * block, elements * block);
  for (Index e = 0; e < elements; ++e)
    for (Index other = 0; other <= e; ++other) {
      const Eigen::Map<const Tile> tile(&strips_[e](other * tile_size, multipole - first_));
      s.block<block, block>(e * block, other * block) = tile;
      s.block<block, block>(other * block, e * block) = tile.transpose();
    }
}

double Response::operations() const {
  double sum = operations_;
  for (const GreenProduct& product : products_) sum += product.operations();
  return sum;
}

}  // namespace highz::rpa
