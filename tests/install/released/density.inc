// The headers of highz::density in version 0.1, each with its types, constants and free functions.

#include <highz/density/profile.hpp>
namespace released::density_profile {
using highz::density::Fields, highz::density::Geometry, highz::density::Profile;
}
namespace highz::density {
inline void keep_profile() {
  keep<Fields(const Fields&, const Fields&)>(density::operator+);
  keep<Fields(double, const Fields&)>(density::operator*);
  keep<Profile(radial::Panels, std::vector<Fields>)>(density::spherical_profile);
  keep<Profile(radial::Panels, std::vector<Fields>)>(density::planar_profile);
  keep<Fields(const Profile&, const Fields&, const Array&)>(density::interpolate);
  keep<Profile(const Profile&, int)>(density::refined);
  keep<Profile(const Profile&, double)>(density::scaled);
}
}  // namespace highz::density

#include <highz/density/ingredients.hpp>
namespace released::density_ingredients {
using highz::density::Ingredients, highz::density::default_cutoff;
}
namespace highz::density {
inline void keep_ingredients() {
  keep<double(const Profile&, double)>(density::density_floor);
  keep<Array(const Array&)>(density::fermi_wavevector);
  keep<Array(const Array&)>(density::tau_heg);
  keep<Array(const Array&)>(density::exchange_heg);
  keep<Ingredients(const Fields&, double)>(density::ingredients);
}
}  // namespace highz::density

#include <highz/density/nucleus.hpp>
namespace released::density_nucleus {
using highz::density::Nucleus, highz::density::Cusp;
}
namespace highz::density {
inline void keep_nucleus() { keep<Cusp(const Nucleus&)>(density::cusp); }
}  // namespace highz::density

extern "C" int link_density() {
  highz::density::keep_profile();
  highz::density::keep_ingredients();
  highz::density::keep_nucleus();
  return link_radial();
}
