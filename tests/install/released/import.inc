// The headers of highz::import in version 0.1, each with its types, constants and free functions.

#include <highz/import/molecule.hpp>
namespace released::import_molecule {
using highz::import::Point, highz::import::Points, highz::import::Nucleus, highz::import::GaussianShell,
    highz::import::OrbitalSet, highz::import::Molecule, highz::import::Grid, highz::import::max_grid_points;
}
namespace highz::import {
inline void keep_molecule() {
  CALL(import::overlap, Matrix(const std::vector<GaussianShell>&));
  CALL(import::kinetic_energy, double(const Molecule&));
  CALL(import::fields, std::vector<density::Fields>(const Molecule&, const Points&));
  CALL(import::multicentre_grid, Grid(const Molecule&, double));
  CALL(import::profile, density::Profile(const Molecule&, const Grid&));
}
}  // namespace highz::import

#include <highz/import/molden.hpp>
namespace released::import_molden {
using highz::import::MoldenFile, highz::import::max_nuclei, highz::import::max_basis_functions,
    highz::import::max_primitives, highz::import::max_occupied_orbitals;
}
namespace highz::import {
inline void keep_molden() { CALL(import::parse_molden, MoldenFile(std::string_view, std::optional<double>)); }
}  // namespace highz::import

#include <highz/import/slater.hpp>
namespace released::import_slater {
using highz::import::SlaterFunction, highz::import::SlaterOrbital, highz::import::SlaterTable;
}
namespace highz::import {
inline void keep_slater() {
  CALL(import::parse_slater_table, SlaterTable(std::string_view));
  CALL(import::has_hund_term, bool(const SlaterTable&));
  CALL(import::wavefunction, scf::Wavefunction(const SlaterTable&, double));
}
}  // namespace highz::import

#include <highz/import/file.hpp>
namespace released::import_file {
using highz::import::File, highz::import::max_file_bytes, highz::import::max_table_bytes;
}
namespace highz::import {
inline void keep_file() { CALL(import::parse, File(std::string_view, std::optional<double>)); }
}  // namespace highz::import

extern "C" int link_import() {
  highz::import::keep_molecule();
  highz::import::keep_molden();
  highz::import::keep_slater();
  highz::import::keep_file();
  return link_scf();
}
