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
  CALL(hydrogenic::double_sum_row, Row(int, int, bool));
  CALL(hydrogenic::row_seconds, double(int, int));
  CALL(hydrogenic::partial_sums, std::vector<PartialSum>(const std::vector<std::string>&, int));
}
}  // namespace highz::hydrogenic

#include <highz/hydrogenic/expansions.hpp>
namespace released::hydrogenic_expansions {
using highz::hydrogenic::Expansion, highz::hydrogenic::ShellExpansion, highz::hydrogenic::AtomExpansion,
    highz::hydrogenic::Check, highz::hydrogenic::InfiniteAtom, highz::hydrogenic::max_extrapolated_digits;
}
namespace highz::hydrogenic {
inline void keep_expansions() {
  CALL(hydrogenic::shell_expansion, ShellExpansion(int, int, int));
  CALL(hydrogenic::atom_expansion, AtomExpansion(int, int, int));
  CALL(hydrogenic::infinite_atom, InfiniteAtom(int));
}
}  // namespace highz::hydrogenic

extern "C" int link_hydrogenic() {
  highz::hydrogenic::keep_double_sum();
  highz::hydrogenic::keep_expansions();
  return link_core();
}
