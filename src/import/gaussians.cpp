#include "gaussians.hpp"

#include <algorithm>
#include <cmath>

#include "highz/core/text.hpp"

namespace highz::import {
namespace {

double binomial(int n, int k) { return factorial(n) / (factorial(k) * factorial(n - k)); }

/// ∫ (x − A)^i (x − B)^j e^{−a(x − A)² − b(x − B)²} dx over its value for i = j = 0, by the Obara–Saika recurrence,
/// and the same with ½ d/dx acting on both sides.
class AxisIntegrals {
 public:
  AxisIntegrals(double a, double b, double separation, int i_max, int j_max) : a_(a), b_(b) {
    const double p = a + b;
    for (int i = 0; i <= i_max + 1; ++i)
      for (int j = 0; j <= j_max + 1; ++j) {
        double& entry = table_[i][j];
        if (j > 0)
          entry = -a * separation / p * overlap(i, j - 1) +
                  (i * overlap(i - 1, j - 1) + (j - 1) * overlap(i, j - 2)) / (2 * p);
        else if (i > 0)
          entry = b * separation / p * overlap(i - 1, 0) + (i - 1) * overlap(i - 2, 0) / (2 * p);
        else
          entry = 1;
      }
  }

  double overlap(int i, int j) const { return i < 0 || j < 0 ? 0 : table_[i][j]; }
  double kinetic(int i, int j) const {
    return i * j * overlap(i - 1, j - 1) / 2 - a_ * j * overlap(i + 1, j - 1) - b_ * i * overlap(i - 1, j + 1) +
           2 * a_ * b_ * overlap(i + 1, j + 1);
  }

 private:
  double a_, b_;
  std::array<std::array<double, max_gaussian_l + 2>, max_gaussian_l + 2> table_{};
};

enum class Operator { overlap, kinetic };

Matrix shell_pair(const GaussianShell& first, const GaussianShell& second, Operator kind) {
  const auto &rows = cartesian_powers(first.l), &columns = cartesian_powers(second.l);
  Matrix block = Matrix::Zero(std::ssize(rows), std::ssize(columns));
  const Point d = second.centre - first.centre;
  for (std::size_t p = 0; p < first.exponents.size(); ++p)
    for (std::size_t q = 0; q < second.exponents.size(); ++q) {
      const double a = first.exponents[p], b = second.exponents[q];
      const double decay = a * b / (a + b) * d.squaredNorm();
      if (decay > 60) continue;
      const double factor =
          first.coefficients[p] * second.coefficients[q] * std::pow(pi / (a + b), 1.5) * std::exp(-decay);
      const AxisIntegrals x(a, b, d.x(), first.l, second.l), y(a, b, d.y(), first.l, second.l),
          z(a, b, d.z(), first.l, second.l);
      for (Index i = 0; i < block.rows(); ++i)
        for (Index j = 0; j < block.cols(); ++j) {
          const Powers &m = rows[i], &n = columns[j];
          const double sx = x.overlap(m[0], n[0]), sy = y.overlap(m[1], n[1]), sz = z.overlap(m[2], n[2]);
          block(i, j) +=
              factor * (kind == Operator::overlap ? sx * sy * sz
                                                  : x.kinetic(m[0], n[0]) * sy * sz + sx * y.kinetic(m[1], n[1]) * sz +
                                                        sx * sy * z.kinetic(m[2], n[2]));
        }
    }
  return block;
}

Matrix operator_matrix(const std::vector<GaussianShell>& basis, Operator kind) {
  std::vector<Index> start{0};
  for (const GaussianShell& shell : basis) start.push_back(start.back() + cartesian_count(shell.l));
  Matrix matrix(start.back(), start.back());
  for (std::size_t a = 0; a < basis.size(); ++a)
    for (std::size_t b = 0; b <= a; ++b) {
      const Matrix block = shell_pair(basis[a], basis[b], kind);
      matrix.block(start[a], start[b], block.rows(), block.cols()) = block;
      matrix.block(start[b], start[a], block.cols(), block.rows()) = block.transpose();
    }
  return matrix;
}

}  // namespace

const std::vector<Powers>& cartesian_powers(int l) {
  static const auto all = [] {
    std::vector<std::vector<Powers>> shells;
    for (const auto* names : {"1", "x y z", "xx yy zz xy xz yz", "xxx yyy zzz xyy xxy xxz xzz yzz yyz xyz",
                              "xxxx yyyy zzzz xxxy xxxz yyyx yyyz zzzx zzzy xxyy xxzz yyzz xxyz yyxz zzxy"}) {
      auto& shell = shells.emplace_back();
      for (const std::string_view name : text::words(names)) {
        const auto count = [&](char axis) { return static_cast<int>(std::count(name.begin(), name.end(), axis)); };
        shell.push_back({count('x'), count('y'), count('z')});
      }
    }
    auto& last = shells.emplace_back();
    for (int x = max_gaussian_l; x >= 0; --x)
      for (int y = max_gaussian_l - x; y >= 0; --y) last.push_back({x, y, max_gaussian_l - x - y});
    return shells;
  }();
  return all[l];
}

double factorial(int n) { return std::tgamma(n + 1); }
double odd_factorial(int n) { return factorial(2 * n) / std::ldexp(factorial(n), n); }

// Helgaker, Jørgensen and Olsen, Molecular Electronic-Structure Theory, Sec. 6.4.2, with w = 2v.
Matrix solid_harmonics(int l) {
  const auto& powers = cartesian_powers(l);
  Matrix harmonics = Matrix::Zero(cartesian_count(l), 2 * l + 1);
  for (int column = 0; column <= 2 * l; ++column) {
    const int m = (column + 1) / 2;
    const bool sine = column > 0 && column % 2 == 0;
    const double norm = std::sqrt((m == 0 ? 1 : 2) * factorial(l + m) * factorial(l - m)) / std::ldexp(factorial(l), m);
    for (int t = 0; 2 * t <= l - m; ++t)
      for (int u = 0; u <= t; ++u)
        for (int w = sine ? 1 : 0; w <= m; w += 2) {
          const Powers term{2 * t + m - 2 * u - w, 2 * u + w, l - 2 * t - m};
          const Index row = std::find(powers.begin(), powers.end(), term) - powers.begin();
          harmonics(row, column) += ((t + w / 2) % 2 == 0 ? norm : -norm) * std::pow(0.25, t) * binomial(l, t) *
                                    binomial(l - t, m + t) * binomial(t, u) * binomial(m, w);
        }
  }
  return harmonics;
}

Matrix overlap(const std::vector<GaussianShell>& basis) { return operator_matrix(basis, Operator::overlap); }

Vector overlap_with(const GaussianShell& s, const std::vector<GaussianShell>& basis) {
  std::vector<double> overlaps;
  for (const GaussianShell& shell : basis) {
    const Matrix block = shell_pair(s, shell, Operator::overlap);
    overlaps.insert(overlaps.end(), block.data(), block.data() + block.size());
  }
  return Eigen::Map<const Vector>(overlaps.data(), std::ssize(overlaps));
}

double kinetic_energy(const Molecule& molecule) {
  const Matrix kinetic = operator_matrix(molecule.basis, Operator::kinetic);
  double energy = 0;
  for (const OrbitalSet& set : molecule.orbitals)
    for (Index i = 0; i < set.up.size(); ++i)
      energy += (set.up[i] + set.down[i]) * set.coefficients.col(i).dot(kinetic * set.coefficients.col(i));
  return energy;
}

}  // namespace highz::import
