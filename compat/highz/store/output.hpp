// The names of version 0.1 for highz/run/output.hpp and highz/run/earlier.hpp.
#pragma once

#include "highz/run/output.hpp"
#include "highz/store/parts.hpp"

namespace highz::store {

using run::Destination;
using run::Earlier;
using run::find_earlier;
using run::Output;
using run::read_results;
using run::resolved;

}  // namespace highz::store
