add_library(highz_warnings INTERFACE)
target_compile_options(highz_warnings INTERFACE -Wall -Wextra -Wno-missing-field-initializers
                       $<$<BOOL:${HIGHZ_WERROR}>:-Werror>)

# highz_precompile(TARGET HEADER...): in a release build, TARGET precompiles the headers for others to reuse.
function(highz_precompile target)
  if(CMAKE_BUILD_TYPE STREQUAL Release)
    target_precompile_headers(${target} PRIVATE <Eigen/Core> <fmt/format.h> <fmt/ranges.h> <algorithm> <filesystem>
                              <functional> <map> <optional> <random> <span> <variant> ${ARGN})
  endif()
endfunction()

function(highz_reuse_precompiled target source)
  if(CMAKE_BUILD_TYPE STREQUAL Release)
    target_precompile_headers(${target} REUSE_FROM ${source})
  endif()
endfunction()

# What the Python module does without.
set(highz_program_modules parallel cli)

# highz_module(NAME [PUBLIC libraries...] [PRIVATE libraries...]): the static library highz::NAME from src/NAME.
function(highz_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "PUBLIC;PRIVATE")
  if(HIGHZ_PYTHON_ONLY)
    if(name IN_LIST highz_program_modules)
      return()
    endif()
    list(REMOVE_ITEM arg_PUBLIC highz::parallel)
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  # The tuned kernels are optimised in every build type, and choose their own instruction sets.
  file(GLOB kernels ${PROJECT_SOURCE_DIR}/src/${name}/kernels*.cpp)
  set_source_files_properties(${kernels} PROPERTIES COMPILE_OPTIONS "-O3;-ffp-contract=fast"
                              SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
  # Sections follow one pattern, with the same local names, and so are not joined into the module's unit.
  set(sections ${sources})
  list(FILTER sections INCLUDE REGEX "(/sections/[^/]+|section)\\.cpp$")
  set_source_files_properties(${sections} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  add_library(highz_${name} STATIC ${sources})
  add_library(highz::${name} ALIAS highz_${name})
  set_target_properties(highz_${name} PROPERTIES EXPORT_NAME ${name} OPTIMIZE_DEPENDENCIES ON
                        UNITY_BUILD ${HIGHZ_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_compile_features(highz_${name} PUBLIC cxx_std_20)
  # "highz/NAME/x.hpp" is installed, from include/ or compat/. "NAME/x.hpp" is internal, and stays in src/.
  target_include_directories(highz_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/compat>
                                                  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>
                                                  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(highz_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE} $<BUILD_INTERFACE:highz_warnings>)
  # A precompiled header fits only the flags that it was made with, and MPI and HDF5 may bring their own.
  if(name STREQUAL core)
    highz_precompile(highz_core)
  elseif(NOT name MATCHES "^(store|parallel)$")
    highz_reuse_precompiled(highz_${name} highz_core)
  endif()
  set_property(GLOBAL APPEND PROPERTY HIGHZ_MODULES ${name})
endfunction()
