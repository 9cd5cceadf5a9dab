#include "highz/papers/sections.hpp"

namespace highz::papers {

const std::vector<study::Section>& sections() {
  static const std::vector<study::Section> all{
      study::atoms_section(),    hydrogenic_section(), nonlocal_fit_section(), extrapolation_section(),
      ground_section(),          ionization_section(), correlation_section(),  study::models_section(),
      study::evaluate_section(), molecules_section(),  pc07_section(),         liu_parr_section(),
      orbital_free_section()};
  return all;
}

}  // namespace highz::papers
