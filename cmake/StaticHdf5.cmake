# Sets highz_hdf5 to the libraries that the store links. A shared HDF5 may load curl and its thirty libraries, which
# adds 10 ms to every start of the program; the archives beside it are used instead wherever they link.
option(HIGHZ_STATIC_HDF5 "Link HDF5 statically where that works" ON)
set(highz_hdf5 hdf5::hdf5_hl hdf5::hdf5)

if(HIGHZ_STATIC_HDF5 AND HDF5_C_LIBRARY_hdf5 AND HDF5_C_LIBRARY_hdf5_hl)
  set(archives ${HDF5_C_LIBRARY_hdf5_hl} ${HDF5_C_LIBRARY_hdf5})
  list(TRANSFORM archives REPLACE "\\.so$" ".a")
  set(companions ${HDF5_C_LIBRARIES})
  list(FILTER companions EXCLUDE REGEX "lib(hdf5|curl|crypto)[^/]*$")
  add_library(highz_static_hdf5 INTERFACE IMPORTED)
  target_include_directories(highz_static_hdf5 INTERFACE ${HDF5_C_INCLUDE_DIRS})
  set(highz_hdf5_archives ${archives} ${companions})
  target_link_libraries(highz_static_hdf5 INTERFACE ${highz_hdf5_archives})

  include(CheckCSourceCompiles)
  set(CMAKE_REQUIRED_LIBRARIES highz_static_hdf5)
  check_c_source_compiles("#include <hdf5.h>
                           #include <hdf5_hl.h>
                           int main(void) { return H5DSis_scale(H5Fcreate(\"\", 0, 0, 0)); }" HIGHZ_STATIC_HDF5_LINKS)
  unset(CMAKE_REQUIRED_LIBRARIES)
  if(HIGHZ_STATIC_HDF5_LINKS)
    set(highz_hdf5 $<BUILD_INTERFACE:highz_static_hdf5> $<INSTALL_INTERFACE:hdf5::hdf5_hl>
                   $<INSTALL_INTERFACE:hdf5::hdf5>)
  endif()
endif()
