// The headers of highz::systems in version 0.1, each with its types, constants and free functions.

#include <highz/systems/closed_forms.hpp>
namespace released::systems_closed_forms {
using highz::systems::HydrogenicIon;
}
namespace highz::systems {
inline void keep_closed_forms() {
  CALL(systems::gaussian, density::Profile());
  CALL(systems::pseudo_hooke, density::Profile());
  CALL(systems::hydrogenic_ion, HydrogenicIon(double));
  CALL(systems::scaled_hydrogen, density::Profile(double, int));
  CALL(systems::quantum_well, density::Profile(double, double));
  CALL(systems::airy_gas, density::Profile(double));
}
}  // namespace highz::systems

#include <highz/systems/jellium_cluster.hpp>
namespace released::systems_jellium_cluster {
using highz::systems::JelliumCluster, highz::systems::jellium_lda;
}
namespace highz::systems {
inline void keep_jellium_cluster() {
  CALL(systems::jellium_options, scf::Options());
  CALL(systems::check_jellium_options, void(const scf::Options&));
  CALL(systems::jellium_cluster, JelliumCluster(double, double, const scf::Options&));
}
}  // namespace highz::systems

#include <highz/systems/jellium_surface.hpp>
namespace released::systems_jellium_surface {
using highz::systems::SurfaceOptions, highz::systems::JelliumSurface;
}
namespace highz::systems {
inline void keep_jellium_surface() {
  CALL(systems::jellium_surface, JelliumSurface(double, const SurfaceOptions&));
  CALL(systems::surface_energy,
       double(const functionals::Functional&, const density::Profile&, double, const functionals::Accuracy&));
  CALL(systems::surface_weights, Array(const density::Profile&));
  CALL(systems::bulk_energy, double(const functionals::Functional&, double));
  CALL(systems::liquid_drop_energy, double(double, double, double, double));
}
}  // namespace highz::systems

#include <highz/systems/ranges.hpp>
namespace highz::systems {
inline void keep_ranges() {
  CALL(systems::check_hydrogenic_ion, void(double));
  CALL(systems::check_scaled_hydrogen, void(double, double));
  CALL(systems::check_quantum_well, void(double, double));
  CALL(systems::check_airy_gas, void(double));
  CALL(systems::check_jellium_cluster, void(double, double));
  CALL(systems::check_jellium_surface, void(double));
}
}  // namespace highz::systems

extern "C" int link_systems() {
  highz::systems::keep_closed_forms();
  highz::systems::keep_jellium_cluster();
  highz::systems::keep_jellium_surface();
  highz::systems::keep_ranges();
  return link_scf();
}
