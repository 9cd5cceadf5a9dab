# Boost.MPI works only with the MPI that it was built against. With another one a program may link and then crash.
option(HIGHZ_CHECK_BOOST_MPI "Refuse a Boost.MPI that was built against another MPI" ON)

# The names of the MPI libraries in the lines with this tag (NEEDED or SONAME) of a shared library's header.
function(highz_mpi_names result tag)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${ARGN} OUTPUT_VARIABLE header ERROR_QUIET)
  string(REGEX MATCHALL "${tag} +lib(mpi|mpich)\\.so[.0-9]*" names "${header}")
  list(TRANSFORM names REPLACE "${tag} +" "")
  set(${result} ${names} PARENT_SCOPE)
endfunction()

function(highz_check_boost_mpi)
  get_target_property(boost_mpi Boost::mpi LOCATION)
  set(pair "${boost_mpi};${MPI_CXX_LIBRARIES}")
  if(NOT HIGHZ_CHECK_BOOST_MPI OR pair STREQUAL HIGHZ_CHECKED_BOOST_MPI)
    return()
  endif()
  string(CONCAT advice "Boost.MPI must be built against the same MPI as highz. Choose that MPI with "
                "-DMPI_CXX_COMPILER, or another Boost with -DBoost_ROOT, in a new build folder; see docs/guide/install.md.")

  highz_mpi_names(needed NEEDED ${boost_mpi})
  highz_mpi_names(found SONAME ${MPI_CXX_LIBRARIES})
  if(needed AND found AND NOT needed IN_LIST found)
    message(FATAL_ERROR "${boost_mpi} needs ${needed}, but the MPI that was found is ${found}.\n${advice}")
  endif()

  # MPI_Comm is a pointer in Open MPI and an int in MPICH's family, so this constructor's symbol tells them apart,
  # in a static library too.
  set(probe ${CMAKE_BINARY_DIR}/CMakeFiles/boost_mpi_probe)
  file(WRITE ${probe}.cpp "#include <boost/mpi/communicator.hpp>\n"
             "int main() { return boost::mpi::communicator(MPI_COMM_WORLD, boost::mpi::comm_attach).rank(); }\n")
  try_compile(links ${probe} ${probe}.cpp LINK_LIBRARIES Boost::mpi MPI::MPI_CXX OUTPUT_VARIABLE log)
  if(NOT links)
    file(WRITE ${probe}.log "${log}")
    message(FATAL_ERROR "${boost_mpi} does not link with ${MPI_CXX_LIBRARIES} (see ${probe}.log).\n${advice}")
  endif()
  set(HIGHZ_CHECKED_BOOST_MPI "${pair}" CACHE INTERNAL "The last pair of libraries that passed")
endfunction()

highz_check_boost_mpi()
