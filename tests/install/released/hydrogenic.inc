// The headers of highz::hydrogenic in version 0.1, each with its types, constants and free functions.

#include <highz/hydrogenic/number.hpp>
namespace released::hydrogenic_number {
using highz::hydrogenic::Number;
}

#include <highz/hydrogenic/double_sum.hpp>
namespace released::hydrogenic_double_sum {
using highz::hydrogenic::Row, highz::hydrogenic::PartialSum;
}
namespace highz::hydrogenic {
inline void keep_double_sum() {
  keep<Row(int, int, bool)>(hydrogenic::double_sum_row);
  keep<double(int, int)>(hydrogenic::row_seconds);
  keep<std::vector<PartialSum>(const std::vector<std::string>&, int)>(hydrogenic::partial_sums);
}
}  // namespace highz::hydrogenic

#include <highz/hydrogenic/expansions.hpp>
namespace released::hydrogenic_expansions {
using highz::hydrogenic::Expansion, highz::hydrogenic::ShellExpansion, highz::hydrogenic::AtomExpansion,
    highz::hydrogenic::Check, highz::hydrogenic::InfiniteAtom, highz::hydrogenic::max_extrapolated_digits;
}
namespace highz::hydrogenic {
inline void keep_expansions() {
  keep<ShellExpansion(int, int, int)>(hydrogenic::shell_expansion);
  keep<AtomExpansion(int, int, int)>(hydrogenic::atom_expansion);
  keep<InfiniteAtom(int)>(hydrogenic::infinite_atom);
}
}  // namespace highz::hydrogenic

extern "C" int link_hydrogenic() {
  highz::hydrogenic::keep_double_sum();
  highz::hydrogenic::keep_expansions();
  return link_core();
}
