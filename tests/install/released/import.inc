// The headers of highz::import in version 0.1, each with its types, constants and free functions.

#include <highz/import/molecule.hpp>
namespace released::import_molecule {
using highz::import::Point, highz::import::Points, highz::import::Nucleus, highz::import::GaussianShell,
    highz::import::OrbitalSet, highz::import::Molecule, highz::import::Grid, highz::import::max_grid_points;
}
namespace highz::import {
inline void keep_molecule() {
  keep<Matrix(const std::vector<GaussianShell>&)>(import::overlap);
  keep<double(const Molecule&)>(import::kinetic_energy);
  keep<std::vector<density::Fields>(const Molecule&, const Points&)>(import::fields);
  keep<Grid(const Molecule&, double)>(import::multicentre_grid);
  keep<density::Profile(const Molecule&, const Grid&)>(import::profile);
}
}  // namespace highz::import

#include <highz/import/molden.hpp>
namespace released::import_molden {
using highz::import::MoldenFile, highz::import::max_nuclei, highz::import::max_basis_functions,
    highz::import::max_primitives, highz::import::max_occupied_orbitals;
}
namespace highz::import {
inline void keep_molden() { keep<MoldenFile(std::string_view, std::optional<double>)>(import::parse_molden); }
}  // namespace highz::import

#include <highz/import/slater.hpp>
namespace released::import_slater {
using highz::import::SlaterFunction, highz::import::SlaterOrbital, highz::import::SlaterTable;
}
namespace highz::import {
inline void keep_slater() {
  keep<SlaterTable(std::string_view)>(import::parse_slater_table);
  keep<bool(const SlaterTable&)>(import::has_hund_term);
  keep<scf::Wavefunction(const SlaterTable&, double)>(import::wavefunction);
}
}  // namespace highz::import

#include <highz/import/file.hpp>
namespace released::import_file {
using highz::import::File, highz::import::max_file_bytes, highz::import::max_table_bytes;
}
namespace highz::import {
inline void keep_file() { keep<File(std::string_view, std::optional<double>)>(import::parse); }
}  // namespace highz::import

extern "C" int link_import() {
  highz::import::keep_molecule();
  highz::import::keep_molden();
  highz::import::keep_slater();
  highz::import::keep_file();
  return link_scf();
}
