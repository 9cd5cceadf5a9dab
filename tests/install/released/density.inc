// The headers of highz::density in version 0.1, each with its types, constants and free functions.

#include <highz/density/profile.hpp>
namespace released::density_profile {
using highz::density::Fields, highz::density::Geometry, highz::density::Profile;
}
namespace highz::density {
inline void keep_profile() {
  CALL(density::operator+, Fields(const Fields&, const Fields&));
  CALL(density::operator*, Fields(double, const Fields&));
  CALL(density::spherical_profile, Profile(radial::Panels, std::vector<Fields>));
  CALL(density::planar_profile, Profile(radial::Panels, std::vector<Fields>));
  CALL(density::interpolate, Fields(const Profile&, const Fields&, const Array&));
  CALL(density::refined, Profile(const Profile&, int));
  CALL(density::scaled, Profile(const Profile&, double));
}
}  // namespace highz::density

#include <highz/density/ingredients.hpp>
namespace released::density_ingredients {
using highz::density::Ingredients, highz::density::default_cutoff;
}
namespace highz::density {
inline void keep_ingredients() {
  CALL(density::density_floor, double(const Profile&, double));
  CALL(density::fermi_wavevector, Array(const Array&));
  CALL(density::tau_heg, Array(const Array&));
  CALL(density::exchange_heg, Array(const Array&));
  CALL(density::ingredients, Ingredients(const Fields&, double));
}
}  // namespace highz::density

#include <highz/density/nucleus.hpp>
namespace released::density_nucleus {
using highz::density::Nucleus, highz::density::Cusp;
}
namespace highz::density {
inline void keep_nucleus() { CALL(density::cusp, Cusp(const Nucleus&)); }
}  // namespace highz::density

extern "C" int link_density() {
  highz::density::keep_profile();
  highz::density::keep_ingredients();
  highz::density::keep_nucleus();
  return link_radial();
}
