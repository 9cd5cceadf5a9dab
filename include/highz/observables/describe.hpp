// Profiles and wave functions as records, with the names of the result file.
#pragma once

#include <string>
#include <vector>

#include "highz/functionals/nonlocal.hpp"
#include "highz/record/record.hpp"
#include "highz/scf/solve.hpp"

namespace highz::observables {

using record::Record;

/// The axis "r" (or "z"), weight, rho, grad_rho, lap_rho, tau, tau_w, e_x, F_s, F_s_w, F_x, alpha, s and q; if
/// polarised, also rho_up, rho_down and so on. Adds nothing for a profile without panels, such as a molecule's.
void add_profile(Record& record, const density::Profile& profile);

/// The profile that add_profile() stored.
density::Profile stored_profile(const Record& record);

/// The group "energy".
void add_energies(Record& record, const scf::Energies& energies);

/// v_external, v_hartree, and v_xc and v_ks (with _up and _down if polarised), on the axis of add_profile().
void add_potentials(Record& record, const scf::Solution& solution, const density::Profile& profile);

/// The group "orbitals", on the nodes of the mesh.
void add_orbitals(Record& record, const scf::Wavefunction& wavefunction);

/// What a user asks to have evaluated on a density.
struct Analysis {
  /// Names for functionals::parse, in their normal form.
  std::vector<std::string> functionals;
  bool nonlocal = false;
  functionals::Screening y_w = functionals::printed_y_w;
  functionals::Screening x_u = functionals::printed_x_u;

  /// For Task::key.
  std::string key() const;
};

/// functionals/<name>: the energy, or in its place "divergent", "undefined" or "unconverged"; and, if the profile has
/// panels, energy_density/<name>. An integral that falls short of its accuracy adds a warning.
void add_functionals(Record& record, const density::Profile& profile, const std::vector<std::string>& names);

/// The groups "cusp", "cusp_extrapolated" and "near_nucleus". Without e_x in the profile they have no exchange factors.
void add_nucleus(Record& record, const density::Profile& profile, const density::Nucleus& nucleus,
                 const Analysis& analysis);

}  // namespace highz::observables
