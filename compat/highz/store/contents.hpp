// The names of version 0.1 for highz/store/result_file.hpp and a part of highz/run/parts.hpp.
#pragma once

#include "highz/run/parts.hpp"
#include "highz/store/hdf5.hpp"
#include "highz/store/result_file.hpp"
#include "highz/study/study.hpp"

namespace highz::store {

using run::entry_of;
using run::stored_key;

}  // namespace highz::store
