// GreenProduct, in which the RPA spends most of its time.
#include <algorithm>
#include <cmath>

#include "highz/core/linear_algebra.hpp"
#include "highz/radial/banded.hpp"
#include "rpa/green.hpp"

namespace highz::rpa {
namespace {

constexpr int interior_nodes = block - 1;
/// An orbital is left out where it is this much below its peak, and so is a tile of K.
constexpr double negligible = 1e-10;
/// G_l(ε_a + iω) has the pole P_a P_a/(−iω), whose real part vanishes only within the round-off of ε_a, as δε/ω². So
/// for l′ = l the frequency is at least this part of |ε_a|, which is too little to change the other terms.
constexpr double least_frequency = 1e-4;
/// The stored regular solutions are normalised anew before they could overflow.
constexpr double least_scale = 1e-60;

// The standard functions guard against overflow, which makes them slow.
double squared(std::complex<double> z) { return z.real() * z.real() + z.imag() * z.imag(); }
std::complex<double> reciprocal(std::complex<double> z) { return std::conj(z) * (1 / squared(z)); }

}  // namespace

std::vector<Interior> interiors(const Field& field, int l) {
  const radial::Mesh& mesh = field.mesh;
  const Array potential = field.potential() + radial::centrifugal(mesh, l);
  std::vector<Interior> all(mesh.elements(), {Tile::Zero(), Nodes::Zero(), Nodes::Zero(), Nodes::Zero()});
  for (Index e = 0; e < mesh.elements(); ++e) {
    const Matrix kinetic = radial::Mesh::stiffness() / mesh.width(e);
    const Vector scale = mesh.weights().segment(e * block + 1, interior_nodes).rsqrt();
    Matrix hamiltonian = kinetic.block(1, 1, interior_nodes, interior_nodes).cwiseProduct(scale * scale.transpose());
    hamiltonian.diagonal().array() += potential.segment(e * block + 1, interior_nodes);
    const Eigensystem system = symmetric_eigensystem(hamiltonian);
    const Matrix states = scale.asDiagonal() * system.vectors;
    Interior& interior = all[e];
    interior.states.topLeftCorner(interior_nodes, interior_nodes) = states;
    interior.energy << system.values.array(), system.values[interior_nodes - 1];
    interior.to_inner.head(interior_nodes) = states.transpose() * kinetic.col(0).segment(1, interior_nodes);
    interior.to_outer.head(interior_nodes) = states.transpose() * kinetic.col(block).segment(1, interior_nodes);
  }
  return all;
}

GreenProduct::GreenProduct(const Field& field, int l) : field_(field), l_(l) {
  const radial::Mesh& mesh = field.mesh;
  const auto shells = std::ranges::equal_range(field.shells, l, {}, &radial::QuantumNumbers::l);
  const Index first = shells.begin() - field.shells.begin(), count = std::ssize(shells), nodes = mesh.size() - 1;
  const Matrix p = field.orbitals.p.block(1, first, nodes, count);
  energy_ = field.orbitals.energy.segment(first, count);
  weighted_ = (mesh.weights() * mesh.inverse_r()).tail(nodes).matrix().asDiagonal() * p;
  for (Index e = 0; e < mesh.elements(); ++e) {
    Index a = 0;
    while (a < count && p.col(a).segment<block>(e * block).norm() < negligible * p.col(a).cwiseAbs().maxCoeff()) ++a;
    first_shell_.push_back(a);
  }
  edges_.resize(count * (mesh.elements() + 1));
  // Half an element more keeps the columns from falling on the same lines of the cache.
  regular_ = Matrix::Zero(nodes + block / 2, 2 * count);
  irregular_size_.resize(count);
  for (auto* waves : {&poles_, &from_inner_, &from_outer_, &inner_green_, &outer_green_, &regular_here_, &irregular_})
    waves->resize(count);
  interior_green_.resize(block, count);
}

void GreenProduct::start(int l_prime, const std::vector<Interior>& interiors, double omega) {
  const Index count = energy_.size();
  interiors_ = &interiors;
  omega_ = (energy_.abs() * (l_prime == l_ ? least_frequency : 0)).max(omega);
  const Array potential = field_.potential() + radial::centrifugal(field_.mesh, l_prime);
  for (Index a = 0; a < count; ++a) solve_edges(a, potential);
  scale_.assign(count, 1);
  regular_size_.setZero(field_.mesh.elements(), count);
  largest_.setZero(count);
}

GreenProduct::Wave GreenProduct::poles(Index shell, Index element) const {
  const Nodes distance = (*interiors_)[element].energy - energy_[shell];
  const Nodes inverse = (distance.square() + omega_[shell] * omega_[shell]).inverse();
  return {distance * inverse, omega_[shell] * inverse};
}

/// With the interiors eliminated, H − z is tridiagonal in the edges. Its pivots from either end give u, w and G.
void GreenProduct::solve_edges(Index shell, const Array& potential) {
  const radial::Mesh& mesh = field_.mesh;
  const Index elements = mesh.elements();
  const Matrix& stiffness = radial::Mesh::stiffness();
  const Complex z(energy_[shell], omega_[shell]);
  Edge* edge = &edges_[shell * (elements + 1)];
  std::vector<Complex> diagonal(elements + 1), off_diagonal(elements);
  for (Index e = 0; e < elements; ++e) {
    const Interior& interior = (*interiors_)[e];
    const Wave pole = poles(shell, e);
    const auto entry = [&](double kinetic, const Nodes& left, const Nodes& right) {
      return kinetic / mesh.width(e) - Complex((left * right * pole.re).sum(), (left * right * pole.im).sum());
    };
    diagonal[e] += entry(stiffness(0, 0), interior.to_inner, interior.to_inner) +
                   mesh.weights()[e * block] * (potential[e * block] - z);
    diagonal[e + 1] = entry(stiffness(block, block), interior.to_outer, interior.to_outer);
    off_diagonal[e] = entry(stiffness(0, block), interior.to_inner, interior.to_outer);
  }
  // Everything vanishes at the centre and at the wall, whose entries stay zero.
  for (Index e = 1; e < elements; ++e)
    edge[e].inward = -off_diagonal[e] * reciprocal(diagonal[e] + off_diagonal[e - 1] * edge[e - 1].inward);
  for (Index e = elements - 1; e > 0; --e) {
    const Complex pivot = diagonal[e] + off_diagonal[e] * edge[e].outward;
    edge[e - 1].outward = -off_diagonal[e - 1] * reciprocal(pivot);
    edge[e].green = reciprocal(pivot + off_diagonal[e - 1] * edge[e - 1].inward);
  }
}

/// Moves the normalisation of u from the inner edge of the element to the outer one.
void GreenProduct::carry_outwards(Index shell, Index element) {
  if (element == 0) return;
  const Complex ratio = edges_[shell * (field_.mesh.elements() + 1) + element].inward;
  Complex& scale = scale_[shell] *= ratio;
  if (squared(scale) > least_scale * least_scale) return;
  auto re = regular_.col(2 * shell).head(element * block), im = regular_.col(2 * shell + 1).head(element * block);
  const Vector old_re = re;
  re = scale.real() * old_re - scale.imag() * im;
  im = scale.real() * im + scale.imag() * old_re;
  scale = 1;
}

/// With the solutions h₀ and h₁ that are 1 at one edge and 0 at the other,
///     G(r, r′) = Σ_k φ_k(r) φ_k(r′)/(λ_k − z) + G(r, inner edge) h₀(r′) + G(r, outer edge) h₁(r′).
void GreenProduct::diagonal_tile(Index element, double* tile) {
  const Interior& interior = (*interiors_)[element];
  const Index first = first_shell_[element], count = energy_.size() - first;
  const auto data = [first](std::vector<Wave>& waves) { return waves[first].re.data(); };
  multiply({data(inner_green_), block, data(from_inner_), block, 1, tile, block, 2 * count, block});
  multiply({data(outer_green_), block, data(from_outer_), block, 1, tile, block, 2 * count, block, true});
  const auto f = weighted_.block<block, Eigen::Dynamic>(element * block, first, block, count);
  for (Index j = 0; j < interior_nodes; ++j) {
    const Tile products = interior.states * interior.states.row(j).asDiagonal();
    multiply(
        {products.data(), block, data(poles_), 1, 2 * block, interior_green_.data(), block, interior_nodes, count});
    Nodes sum = Nodes::Zero();
    for (Index a = 0; a < count; ++a) sum += f(j, a) * f.col(a).array() * interior_green_.col(a).array();
    Eigen::Map<Nodes>(tile + j * block) += sum;
  }
}

Index GreenProduct::first_coupled(Index element) const {
  Index first = element;
  for (Index a = first_shell_[element]; a < energy_.size(); ++a)
    for (Index e = 0; e < first; ++e)
      if (regular_size_(e, a) * irregular_size_[a] > negligible * largest_[a]) first = e;
  return first;
}

Index GreenProduct::strip(Index element, double* columns) {
  const Interior& interior = (*interiors_)[element];
  const Index shells = energy_.size(), first = first_shell_[element], count = shells - first;
  const Index at = element * block, stride = field_.mesh.elements() + 1;
  const auto times = [](Complex c, const Wave& w) -> Wave {
    return {c.real() * w.re - c.imag() * w.im, c.real() * w.im + c.imag() * w.re};
  };
  const auto plus = [](const Wave& a, const Wave& b) -> Wave { return {a.re + b.re, a.im + b.im}; };
  // Re(ab) is the real product of a's conjugate with b.
  const auto conjugate = [](const Wave& w) -> Wave { return {w.re, -w.im}; };
  // With the factor √r, the product of two sizes is that of χV.
  const auto size = [root = std::sqrt(field_.mesh.r()[at + block])](const Wave& w) {
    return root * std::sqrt((w.re.square() + w.im.square()).sum());
  };

  for (Index a = first; a < shells; ++a) poles_[a] = poles(a, element);
  const auto extend = [&](const Nodes& coupling, std::vector<Wave>& waves) {
    const Tile states = interior.states * (-coupling).matrix().asDiagonal();
    multiply({states.data(), block, poles_[first].re.data(), 1, block, waves[first].re.data(), block, interior_nodes,
              2 * count});
  };
  if (count > 0) {
    extend(interior.to_inner, from_inner_);
    extend(interior.to_outer, from_outer_);
  }
  for (Index a = first; a < shells; ++a) {
    const Edge* edge = &edges_[a * stride + element];
    const Nodes f = weighted_.col(a).segment<block>(at);
    Wave &inner = from_inner_[a], &outer = from_outer_[a];
    outer.re[block - 1] = 1;
    inner = {f * inner.re, f * inner.im};
    outer = {f * outer.re, f * outer.im};
    regular_here_[a] = plus(times(edge->inward, inner), outer);
    inner_green_[a] = conjugate(times(edge->green, plus(inner, times(edge->outward, outer))));
    outer_green_[a] = conjugate(times(edge[1].green, regular_here_[a]));
    irregular_[a] = times(std::conj(scale_[a]), inner_green_[a]);
    irregular_size_[a] = size(inner_green_[a]);
    largest_[a] = std::max(largest_[a], irregular_size_[a] * size(inner));
  }

  Index begin = element + 1;
  if (count > 0) {
    begin = first_coupled(element);
    multiply({irregular_[first].re.data(), block, &regular_(begin * block, 2 * first), regular_.rows(), 1,
              columns + begin * block * block, block, 2 * count, at - begin * block});
    diagonal_tile(element, columns + at * block);
  }

  for (Index a = 0; a < shells; ++a) {
    carry_outwards(a, element);
    regular_size_.col(a).head(element) *= std::sqrt(squared(edges_[a * stride + element].inward));
    const Wave stored = a < first ? Wave{Nodes::Zero(), Nodes::Zero()} : times(reciprocal(scale_[a]), regular_here_[a]);
    regular_.col(2 * a).segment<block>(at) = stored.re;
    regular_.col(2 * a + 1).segment<block>(at) = stored.im;
    if (a >= first) regular_size_(element, a) = size(regular_here_[a]);
  }
  return begin;
}

void GreenProduct::multiply(const radial::Product& product) {
  radial::kernels().multiply(product);
  operations_ += 2.0 * block * static_cast<double>(product.depth * product.columns);
}

}  // namespace highz::rpa
