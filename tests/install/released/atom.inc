// The headers of highz::atom in version 0.1, each with its types, constants and free functions.

#include <highz/atom/atom.hpp>
namespace released::atom_atom {
using highz::atom::Shell, highz::atom::Configuration, highz::atom::Atom, highz::atom::Choices, highz::atom::max_z,
    highz::atom::max_n, highz::atom::max_l, highz::atom::max_extra_electrons, highz::atom::shell_letters;
}
namespace highz::atom {
inline void keep_atom() {
  keep<Atom(std::string_view)>(atom::parse);
  keep<Atom(std::string_view, const Choices&)>(atom::parse);
  keep<std::optional<int>(std::string_view)>(atom::atomic_number);
  keep<std::string(int)>(atom::symbol);
  keep<std::string(const Atom&)>(atom::label);
  keep<Atom(int, double)>(atom::ground_state);
  keep<Configuration(double)>(atom::madelung);
  keep<std::vector<int>(int)>(atom::noble_series);
  keep<Configuration(std::string_view)>(atom::parse_configuration);
  keep<std::string(int, int)>(atom::shell_name);
  keep<std::string(const Configuration&)>(atom::to_string);
  keep<std::string(const Configuration&)>(atom::abbreviate);
}
}  // namespace highz::atom

#include <highz/atom/terms.hpp>
namespace released::atom_terms {
using highz::atom::Term, highz::atom::SlaterIntegral;
}
namespace highz::atom {
inline void keep_terms() {
  keep<double(int, int, int)>(atom::three_j_squared);
  keep<std::vector<SlaterIntegral>(const Configuration&, Term)>(atom::open_shell_energy);
  keep<std::string(const Configuration&)>(atom::ground_term);
}
}  // namespace highz::atom

extern "C" int link_atom() {
  highz::atom::keep_atom();
  highz::atom::keep_terms();
  return link_core();
}
