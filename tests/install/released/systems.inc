// The headers of highz::systems in version 0.1, each with its types, constants and free functions.

#include <highz/systems/closed_forms.hpp>
namespace released::systems_closed_forms {
using highz::systems::HydrogenicIon;
}
namespace highz::systems {
inline void keep_closed_forms() {
  keep<density::Profile()>(systems::gaussian);
  keep<density::Profile()>(systems::pseudo_hooke);
  keep<HydrogenicIon(double)>(systems::hydrogenic_ion);
  keep<density::Profile(double, int)>(systems::scaled_hydrogen);
  keep<density::Profile(double, double)>(systems::quantum_well);
  keep<density::Profile(double)>(systems::airy_gas);
}
}  // namespace highz::systems

#include <highz/systems/jellium_cluster.hpp>
namespace released::systems_jellium_cluster {
using highz::systems::JelliumCluster, highz::systems::jellium_lda;
}
namespace highz::systems {
inline void keep_jellium_cluster() {
  keep<scf::Options()>(systems::jellium_options);
  keep<void(const scf::Options&)>(systems::check_jellium_options);
  keep<JelliumCluster(double, double, const scf::Options&)>(systems::jellium_cluster);
}
}  // namespace highz::systems

#include <highz/systems/jellium_surface.hpp>
namespace released::systems_jellium_surface {
using highz::systems::SurfaceOptions, highz::systems::JelliumSurface;
}
namespace highz::systems {
inline void keep_jellium_surface() {
  keep<JelliumSurface(double, const SurfaceOptions&)>(systems::jellium_surface);
  keep<double(const functionals::Functional&, const density::Profile&, double, const functionals::Accuracy&)>(
      systems::surface_energy);
  keep<Array(const density::Profile&)>(systems::surface_weights);
  keep<double(const functionals::Functional&, double)>(systems::bulk_energy);
  keep<double(double, double, double, double)>(systems::liquid_drop_energy);
}
}  // namespace highz::systems

#include <highz/systems/ranges.hpp>
namespace highz::systems {
inline void keep_ranges() {
  keep<void(double)>(systems::check_hydrogenic_ion);
  keep<void(double, double)>(systems::check_scaled_hydrogen);
  keep<void(double, double)>(systems::check_quantum_well);
  keep<void(double)>(systems::check_airy_gas);
  keep<void(double, double)>(systems::check_jellium_cluster);
  keep<void(double)>(systems::check_jellium_surface);
}
}  // namespace highz::systems

extern "C" int link_systems() {
  highz::systems::keep_closed_forms();
  highz::systems::keep_jellium_cluster();
  highz::systems::keep_jellium_surface();
  highz::systems::keep_ranges();
  return link_scf();
}
