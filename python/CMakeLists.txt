# highz._core. In a build folder it lies in python/highz/, and joins the package in analysis/ if both are on PYTHONPATH.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(highz_python NB_DOMAIN highz NB_SUPPRESS_WARNINGS ${sources}
                    ${PROJECT_SOURCE_DIR}/src/parallel/schedule.cpp)
set_target_properties(highz_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY highz
                      UNITY_BUILD ${HIGHZ_UNITY} UNITY_BUILD_BATCH_SIZE 0 INSTALL_RPATH_USE_LINK_PATH ON)

# h5py and PySCF bring their own HDF5 and libxc. The module exports nothing but its entry point, and holds its own copy
# of either library if the archive is position-independent. Otherwise it loads the shared library, out of their sight.
set(hide_symbols LINKER:--exclude-libs,ALL)
file(CONFIGURE OUTPUT exports.map CONTENT "{ global: PyInit__core; local: *; };\n")
include(CheckLinkerFlag)
set(only_entry_point LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map)
check_linker_flag(CXX ${hide_symbols} HIGHZ_LINKER_HIDES_SYMBOLS)
if(HIGHZ_LINKER_HIDES_SYMBOLS)
  target_link_options(highz_python PRIVATE ${hide_symbols} ${only_entry_point})
endif()

# highz_link_privately(NAME FUNCTION ARCHIVES libraries... SHARED libraries...): the archives, if FUNCTION links from them.
function(highz_link_privately name function)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "ARCHIVES;SHARED")
  include(CheckCSourceCompiles)
  set(CMAKE_REQUIRED_FLAGS -fPIC)
  set(CMAKE_REQUIRED_LINK_OPTIONS -shared LINKER:--no-undefined LINKER:-z,text ${hide_symbols})
  set(CMAKE_REQUIRED_LIBRARIES ${arg_ARCHIVES})
  check_c_source_compiles("int ${function}(void); int main(void) { return ${function}(); }" HIGHZ_PRIVATE_${name})
  if(HIGHZ_PRIVATE_${name})
    target_link_libraries(highz_python PRIVATE ${arg_ARCHIVES})
  else()
    target_link_libraries(highz_python PRIVATE ${arg_SHARED})
  endif()
endfunction()

# The libraries come as files, the last module first. As targets they would bring MPI, and the program's HDF5.
get_property(modules GLOBAL PROPERTY HIGHZ_MODULES)
list(REMOVE_ITEM modules ${highz_program_modules})
list(REVERSE modules)
foreach(module IN LISTS modules)
  target_link_libraries(highz_python PRIVATE $<TARGET_FILE:highz_${module}>)
  add_dependencies(highz_python highz_${module})
endforeach()
target_link_libraries(highz_python PRIVATE highz::core highz_warnings tomlplusplus::tomlplusplus PkgConfig::MPFR)
list(TRANSFORM LIBXC_LINK_LIBRARIES REPLACE "(libxc)\\.so$" "\\1.a" OUTPUT_VARIABLE libxc_archive)
highz_link_privately(LIBXC xc_func_init ARCHIVES ${libxc_archive} m SHARED PkgConfig::LIBXC)
highz_link_privately(HDF5 H5DSis_scale ARCHIVES ${highz_hdf5_archives} SHARED hdf5::hdf5_hl hdf5::hdf5)

if(HIGHZ_PYTHON_ONLY)
  install(TARGETS highz_python LIBRARY DESTINATION highz)
endif()
