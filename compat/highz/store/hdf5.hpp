// The name of version 0.1 for highz/store/records.hpp.
#pragma once

#include "highz/store/records.hpp"
#include "highz/study/record.hpp"
