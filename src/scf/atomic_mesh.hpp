// The starting potential and the meshes of an atom.
#pragma once

#include "highz/atom/atom.hpp"
#include "highz/radial/mesh.hpp"

namespace highz::scf {

/// The potential of the electrons in the Thomas–Fermi model, for an atom or, scaled, an ion. Its cloud is too wide
/// for a heavy atom in Madelung order, whose outer shells would start far outside their wells. To `overbind` leaves a
/// few electrons out of it.
Array thomas_fermi_potential(const atom::Atom& atom, const Array& r, bool overbind = true);

/// A coarse mesh that holds the atom, from the Thomas–Fermi model alone.
radial::Mesh survey_mesh(const atom::Atom& atom);

/// A mesh that resolves every level up to `highest` < 0 in the potential −z/r + v, and reaches as far as the
/// tail of that level matters. The electrons' potential v is given at the ascending radii r.
radial::Mesh adapted_mesh(double z, const Array& r, const Array& v, double highest, double refinement);

/// A potential on the nodes of one mesh, at other radii; beyond its end it falls as 1/r.
Array resampled(const radial::Mesh& mesh, const Array& potential, const Array& radii);

}  // namespace highz::scf
