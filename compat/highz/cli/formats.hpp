// The name of version 0.1 for highz/cli/render.hpp.
#pragma once

#include "highz/cli/render.hpp"
#include "highz/store/contents.hpp"
