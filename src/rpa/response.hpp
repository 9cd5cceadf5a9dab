// The multipoles of the Kohn–Sham response at an imaginary frequency,
//     χ_L(r, r′) = −Σ_a Σ_l′ 4 (2l_a + 1)(2l′ + 1)/(2L + 1) (l_a l′ L; 0 0 0)² P_a(r) Re G_l′(r, r′; ε_a + iω) P_a(r′).
// G holds the occupied states too, whose terms cancel in pairs. The shells of one l are added before the sum over the
// angles, so that both sums are matrix products.
#pragma once

#include <map>
#include <vector>

#include "rpa/green.hpp"

namespace highz::rpa {

class Response {
 public:
  explicit Response(const Field& field);

  /// For the multipoles first … last. It takes 4 (last − first + 1) nodes² bytes.
  void compute(double omega, int first, int last);

  /// S_ij = −(2L + 1) χ_L(r_i, r_j) w_i w_j/(r_i r_j), with the weights w, on all nodes but the centre.
  void matrix(int multipole, Matrix& s) const;

  /// The floating-point operations of the matrix products so far.
  double operations() const;

 private:
  void add_channel(int l_prime, double omega);

  const Field& field_;
  /// By l.
  std::vector<GreenProduct> products_;
  /// By l′.
  std::map<int, std::vector<Interior>> interiors_;
  int first_ = 0, last_ = 0;
  /// For each element, its strip of S with a column for each multipole.
  std::vector<Matrix> strips_;
  /// One strip of K, with a column for each l.
  Matrix by_l_;
  double operations_ = 0;
};

}  // namespace highz::rpa
