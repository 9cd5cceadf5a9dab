// The names of version 0.1 for highz/run/parts.hpp.
#pragma once

#include "highz/run/parts.hpp"
#include "highz/store/contents.hpp"

namespace highz::store {

using run::Checkpoint;
using run::Parts;

}  // namespace highz::store
