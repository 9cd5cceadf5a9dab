// The sections of the papers, and the list of all that a study file may hold.
#pragma once

#include <vector>

#include "highz/study/sections.hpp"

namespace highz::papers {

study::Section hydrogenic_section();
study::Section nonlocal_fit_section();
study::Section extrapolation_section();
study::Section ground_section();
study::Section ionization_section();
study::Section correlation_section();
study::Section pc07_section();
study::Section molecules_section();
study::Section liu_parr_section();
study::Section orbital_free_section();

/// Every section, in the order of their finishing steps.
const std::vector<study::Section>& sections();

}  // namespace highz::papers
