// The names of version 0.1 for highz/papers/liu_parr.hpp.
#pragma once

#include "highz/papers/liu_parr.hpp"
#include "highz/study/record.hpp"

namespace highz::study::liu_parr {

using papers::liu_parr::column_record;
using papers::liu_parr::enhancement_record;
using papers::liu_parr::Family;
using papers::liu_parr::family;
using papers::liu_parr::family_record;
using papers::liu_parr::mad;
using papers::liu_parr::polynomial_record;
using papers::liu_parr::StandIns;
using papers::liu_parr::statistics_record;
using papers::liu_parr::terms;

}  // namespace highz::study::liu_parr
