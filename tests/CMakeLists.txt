find_package(Catch2 REQUIRED)

# What every test is compiled with. Catch2's macros take long to optimise, and the work happens in the libraries.
file(CONFIGURE OUTPUT support.cpp CONTENT "")
add_library(test_support OBJECT ${CMAKE_CURRENT_BINARY_DIR}/support.cpp)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(test_support PUBLIC $<$<VERSION_GREATER_EQUAL:${Catch2_VERSION},3>:HIGHZ_CATCH3>)
target_compile_options(test_support PUBLIC $<$<CONFIG:Release>:-O1>)
target_link_libraries(test_support PUBLIC highz::core Catch2::Catch2WithMain highz_warnings)
highz_precompile(test_support testing.hpp)

# One program per module, test_<module>, from tests/<module>/*.cpp.
get_property(modules GLOBAL PROPERTY HIGHZ_MODULES)
foreach(module IN LISTS modules)
  file(GLOB sources CONFIGURE_DEPENDS ${module}/*.cpp)
  if(sources)
    add_executable(test_${module} ${sources})
    target_link_libraries(test_${module} PRIVATE highz::${module} test_support)
    highz_reuse_precompiled(test_${module} test_support)
    # A case that asserts nothing fails.
    add_test(NAME ${module} COMMAND test_${module} --warn NoAssertions WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endforeach()
# The sweep over libxc's functionals calls it directly, for comparison.
target_link_libraries(test_scf PRIVATE PkgConfig::LIBXC)

# One program for each benchmarks/NAME.cpp, built only when asked for as benchmark_NAME.
file(GLOB benchmarks CONFIGURE_DEPENDS benchmarks/*.cpp)
foreach(source IN LISTS benchmarks)
  cmake_path(GET source STEM name)
  add_executable(benchmark_${name} EXCLUDE_FROM_ALL ${source})
  target_include_directories(benchmark_${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(benchmark_${name} PRIVATE highz::study highz_warnings)
endforeach()

# The manual's worked example, compiled from the page itself.
set(page ${PROJECT_SOURCE_DIR}/docs/guide/nonlocal-functionals.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
file(READ ${page} text)
string(REGEX MATCH "```cpp\n([^`]*)```" listing "${text}")
file(CONFIGURE OUTPUT worked_example.cpp CONTENT "@CMAKE_MATCH_1@" @ONLY)
add_executable(worked_example ${CMAKE_CURRENT_BINARY_DIR}/worked_example.cpp)
target_link_libraries(worked_example PRIVATE highz::scf highz_warnings)
add_test(NAME worked_example COMMAND worked_example)

# The program with tasks that wait, fail or crash on request, for the command-line tests.
add_executable(highz_rehearsal rehearsal/rehearsal.cpp)
target_link_libraries(highz_rehearsal PRIVATE highz::cli highz_warnings)

add_subdirectory(fuzz)
