// The names of version 0.1 for highz/papers/pc07.hpp.
#pragma once

#include "highz/papers/pc07.hpp"

namespace highz::study::pc07 {

using papers::pc07::add_kinetic_scores;
using papers::pc07::add_switch_spectrum;
using papers::pc07::add_xc_energies;
using papers::pc07::Benchmark;
using papers::pc07::curves;
using papers::pc07::error_table;
using papers::pc07::Errors;
using papers::pc07::errors;
using papers::pc07::fit;
using papers::pc07::laplacian_level_table;
using papers::pc07::ranking;
using papers::pc07::table_functionals;

}  // namespace highz::study::pc07
