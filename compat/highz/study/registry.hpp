// The names of version 0.1 for highz/papers/sections.hpp.
#pragma once

#include "highz/papers/sections.hpp"

namespace highz::study {

using papers::extrapolation_section;
using papers::hydrogenic_section;
using papers::liu_parr_section;
using papers::molecules_section;
using papers::nonlocal_fit_section;
using papers::pc07_section;
using papers::sections;

}  // namespace highz::study
