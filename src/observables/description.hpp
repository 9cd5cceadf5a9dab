// What is stored about a system, sorted by whether it lies on the mesh of the calculation.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "highz/observables/describe.hpp"

namespace highz::observables {

/// Two records with the same paths, which end up as one.
struct Description {
  /// Numbers and tables that mean the same on any mesh. Each gets an error estimate from a finer mesh.
  Record values;
  /// Arrays along the points of the mesh.
  Record on_mesh;
};

Record merged(Description description);

/// The occupations and energies of the orbitals go to `values`, and their radial functions to `on_mesh`.
void add_orbitals(Record& values, Record& on_mesh, const scf::Wavefunction& wavefunction);

/// The energies go to `values`, and the energy densities and the potentials of formulas to `on_mesh`.
/// A range-separated hybrid needs the `orbitals` whose profile it is.
void add_functionals(Record& values, Record& on_mesh, const density::Profile& profile, const Analysis& analysis,
                     const scf::Wavefunction* orbitals = nullptr);

/// Adds the radii or heights as an axis, and returns its name.
std::string add_points(Record& record, const density::Profile& profile);

/// An energy, or the word "divergent" in its place.
record::Value number_or_divergent(double energy);

/// The same for an integral of the named functional. If that has no value, "undefined", and a warning in `record`.
record::Value energy_or_word(Record& record, const std::string& name, const std::function<double()>& integral);

}  // namespace highz::observables
