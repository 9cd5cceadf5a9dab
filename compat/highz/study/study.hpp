// The names of version 0.1 for highz/study/plan.hpp, highz/record/pack.hpp and highz/record/summary.hpp.
#pragma once

#include "highz/record/pack.hpp"
#include "highz/record/summary.hpp"
#include "highz/study/plan.hpp"
#include "highz/study/registry.hpp"

namespace highz::study {

using record::fingerprint;
using record::flatten;
using record::pack;
using record::summary;
using record::unpack;

}  // namespace highz::study
