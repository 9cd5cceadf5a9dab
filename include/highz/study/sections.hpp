// The sections that belong to no paper, one file each in src/study/sections.
#pragma once

#include "highz/study/section.hpp"

namespace highz::study {

Section atoms_section();
Section models_section();
Section evaluate_section();

}  // namespace highz::study
