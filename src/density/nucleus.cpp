#include "highz/density/nucleus.hpp"

#include <limits>

#include "highz/density/ingredients.hpp"

namespace highz::density {

Cusp cusp(const Nucleus& nucleus) {
  const Ingredients all = ingredients(nucleus.origin);
  const Ingredients core = ingredients(nucleus.origin_1s);
  const auto or_nan = [](const Array& f_x) {
    return f_x.size() > 0 ? f_x[0] : std::numeric_limits<double>::quiet_NaN();
  };
  // Without p electrons α is exactly 0, and F_s − F_s^W only round-off.
  constexpr double round_off = 1e-14;
  return {.rho = nucleus.origin.rho[0],
          .f_s = all.f_s[0],
          .f_s_w = all.f_s_w[0],
          .f_s_1s = core.f_s_w[0],
          .f_x = or_nan(all.f_x),
          .f_x_1s = or_nan(core.f_x),
          .alpha = all.alpha[0] > round_off ? all.alpha[0] : 0,
          .s = all.s[0],
          .r_1s = nucleus.r_1s};
}

}  // namespace highz::density
