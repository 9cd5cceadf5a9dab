#pragma once

#include "highz/density/profile.hpp"
#include "scf/channel.hpp"

namespace highz::scf {

/// As profile(), for the channels of an iteration and without the exchange energy density.
density::Profile density_profile(const radial::Mesh& mesh, const Channels& channels);

}  // namespace highz::scf
