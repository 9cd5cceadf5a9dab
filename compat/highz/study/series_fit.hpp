// The names of version 0.1 for highz/fit/series.hpp.
#pragma once

#include "highz/fit/series.hpp"

namespace highz::study {

using fit::fit_series;
using fit::min_series_length;
using fit::powers_of_z;
using fit::SeriesFit;

}  // namespace highz::study
