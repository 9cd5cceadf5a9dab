// The systems of Table I.
#pragma once

#include <string_view>
#include <vector>

namespace highz::papers::pc07 {

/// The caption of Table I.
inline constexpr std::string_view species_of_paper =
    "H He Be2+ Be Be+ Li Li+ Ne Ne8+ Ne7+ Ne6+ Ar Ar16+ Ar15+ Ar14+ Ar8+ Ar6+ Zn Zn28+ Zn20+ Zn18+ Zn12+ Kr Kr34+ "
    "Kr26+ Kr24+ Kr18+ Xe C4+ C3+ C2+ N5+ N4+ N3+ B+ B3+ B2+ O+ O6+ O5+ O4+ Cu Cu27+ Cu26+ Cu25+ Cu19+ Cu17+ Cu11+ "
    "Cu+ N";

inline const std::vector<double> cluster_electrons_of_paper{2, 8, 18, 20, 34, 40, 58, 92, 106};
/// The Wigner–Seitz radius of the clusters, in bohr.
inline constexpr double sodium_rs = 3.93;
/// The paper calls its clusters LDA, but its numbers for them are those of the exchange-only OEP.
inline constexpr const char* cluster_method_of_paper = "oep";

inline const std::vector<double> surface_rs_of_paper{2, 4, 6};
inline constexpr double drop_electrons_of_paper = 8;

}  // namespace highz::papers::pc07
