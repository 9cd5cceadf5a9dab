// Cartesian and spherical Gaussian functions, in the order of the Molden format.
#pragma once

#include <array>
#include <vector>

#include "highz/import/molecule.hpp"

namespace highz::import {

/// h functions, which the format knows only as spherical ones.
inline constexpr int max_gaussian_l = 5;

constexpr int cartesian_count(int l) { return (l + 1) * (l + 2) / 2; }

/// The exponents of x, y and z.
using Powers = std::array<int, 3>;

const std::vector<Powers>& cartesian_powers(int l);

double factorial(int n);
/// (2n − 1)!!
double odd_factorial(int n);

/// The real solid harmonics m = 0, +1, −1, +2, … as columns over the Cartesian functions, each with the norm of x^l.
Matrix solid_harmonics(int l);

/// ⟨s|χ_i⟩ of one s function with the Cartesian functions.
Vector overlap_with(const GaussianShell& s, const std::vector<GaussianShell>& basis);

}  // namespace highz::import
