// The headers of highz::atom in version 0.1, each with its types, constants and free functions.

#include <highz/atom/atom.hpp>
namespace released::atom_atom {
using highz::atom::Shell, highz::atom::Configuration, highz::atom::Atom, highz::atom::Choices, highz::atom::max_z,
    highz::atom::max_n, highz::atom::max_l, highz::atom::max_extra_electrons, highz::atom::shell_letters;
}
namespace highz::atom {
inline void keep_atom() {
  CALL(atom::parse, Atom(std::string_view));
  CALL(atom::parse, Atom(std::string_view, const Choices&));
  CALL(atom::atomic_number, std::optional<int>(std::string_view));
  CALL(atom::symbol, std::string(int));
  CALL(atom::label, std::string(const Atom&));
  CALL(atom::ground_state, Atom(int, double));
  CALL(atom::madelung, Configuration(double));
  CALL(atom::noble_series, std::vector<int>(int));
  CALL(atom::parse_configuration, Configuration(std::string_view));
  CALL(atom::shell_name, std::string(int, int));
  CALL(atom::to_string, std::string(const Configuration&));
  CALL(atom::abbreviate, std::string(const Configuration&));
}
}  // namespace highz::atom

#include <highz/atom/terms.hpp>
namespace released::atom_terms {
using highz::atom::Term, highz::atom::SlaterIntegral;
}
namespace highz::atom {
inline void keep_terms() {
  CALL(atom::three_j_squared, double(int, int, int));
  CALL(atom::open_shell_energy, std::vector<SlaterIntegral>(const Configuration&, Term));
  CALL(atom::ground_term, std::string(const Configuration&));
}
}  // namespace highz::atom

extern "C" int link_atom() {
  highz::atom::keep_atom();
  highz::atom::keep_terms();
  return link_core();
}
