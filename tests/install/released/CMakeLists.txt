cmake_minimum_required(VERSION 3.22)
project(released LANGUAGES CXX)

find_package(highz 0.1 REQUIRED)
add_library(names OBJECT released.cpp)
target_link_libraries(names PRIVATE highz::highz)
target_compile_options(names PRIVATE -ffunction-sections -fdata-sections)

# One program for each target, from the same object file. The linker drops whatever its main function does not reach.
function(link_alone target main)
  add_executable(only_${target} $<TARGET_OBJECTS:names>)
  target_link_libraries(only_${target} PRIVATE highz::${target})
  target_link_options(only_${target} PRIVATE LINKER:--gc-sections LINKER:--defsym=main=${main})
endfunction()

foreach(module IN ITEMS core radial atom density functionals hydrogenic scf systems import study store parallel cli)
  link_alone(${module} link_${module})
endforeach()
link_alone(highz link_cli)
