cmake_minimum_required(VERSION 3.22)
project(highz VERSION 0.2.0 DESCRIPTION "Atoms with exact exchange, from helium to the semiclassical limit"
        LANGUAGES C CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

option(HIGHZ_TESTS "Build the tests" OFF)
option(HIGHZ_WERROR "Treat compiler warnings as errors" OFF)
string(COMPARE EQUAL "${CMAKE_BUILD_TYPE}" Release release)
option(HIGHZ_UNITY "Compile each module as one unit: faster from scratch, slower after a small change" ${release})

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
include(cmake/CheckBoostMpi.cmake)
include(cmake/StaticHdf5.cmake)
include(cmake/Modules.cmake)

# Data flows one way: a module may include only those listed before it.
highz_module(core PUBLIC Eigen3::Eigen fmt::fmt)
highz_module(radial PUBLIC highz::core)
highz_module(atom PUBLIC highz::core PRIVATE highz::radial)
highz_module(density PUBLIC highz::radial)
highz_module(functionals PUBLIC highz::density PRIVATE PkgConfig::LIBXC)
highz_module(hydrogenic PUBLIC highz::core PkgConfig::MPFR Boost::headers)
highz_module(scf PUBLIC highz::atom highz::functionals)
highz_module(systems PUBLIC highz::scf PRIVATE Boost::headers)
highz_module(import PUBLIC highz::scf)
highz_module(study PUBLIC highz::hydrogenic highz::systems highz::import PRIVATE tomlplusplus::tomlplusplus)
highz_module(store PUBLIC highz::study PRIVATE ${highz_hdf5})
highz_module(parallel PUBLIC highz::core PRIVATE Boost::mpi Boost::serialization MPI::MPI_CXX)
highz_module(cli PUBLIC highz::store highz::parallel
             PRIVATE $<BUILD_INTERFACE:CLI11::CLI11> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
include(cmake/Version.cmake)

add_executable(highz src/main.cpp)
target_link_libraries(highz PRIVATE highz::cli highz_warnings)

include(cmake/Install.cmake)

if(HIGHZ_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
