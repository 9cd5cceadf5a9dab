// First guesses from the Thomas–Fermi model.
#pragma once

#include "highz/atom/atom.hpp"
#include "highz/core/arrays.hpp"

namespace highz::scf {

/// The Thomas–Fermi length is this many bohr times Z^{−1/3}. It is (9π²/128)^{1/3}.
inline constexpr double thomas_fermi_length = 0.8853;

/// The screening function φ(x), with which the potential of a neutral atom is −Zφ/r.
double thomas_fermi_screening(double x);

/// The configuration from which aufbau filling starts. A heavy atom in Madelung order is thousands of electrons away
/// from its ground state, so its subshells are filled in the order in which the Thomas–Fermi potential binds them.
/// Light atoms and highly charged ions stay as they are.
atom::Atom near_ground_state(const atom::Atom& atom);

/// Whether a heavy atom has nearly all of its electrons in the subshells that the Thomas–Fermi potential binds.
bool is_near_ground_state(const atom::Atom& atom);

}  // namespace highz::scf
