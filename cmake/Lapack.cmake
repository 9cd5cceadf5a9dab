# The RPA loads BLAS and LAPACK when it first needs them, because linking them would slow every start of the program.
# This finds the library that it tries first.
find_library(HIGHZ_LAPACK NAMES openblas mkl_rt flexiblas lapack DOC "One shared library with BLAS and LAPACK")
set(lapack_library "")
if(HIGHZ_LAPACK MATCHES "\\.a$")
  message(WARNING "${HIGHZ_LAPACK} is no shared library; the RPA will look for one when it runs")
elseif(HIGHZ_LAPACK)
  set(lapack_library ${HIGHZ_LAPACK})
else()
  message(WARNING "Found no BLAS and LAPACK; the RPA will look for them when it runs")
endif()
file(CONFIGURE OUTPUT lapack/lapack_library.hpp CONTENT "#define HIGHZ_LAPACK_LIBRARY R\"(@lapack_library@)\"\n" @ONLY)
target_include_directories(highz_rpa PRIVATE ${PROJECT_BINARY_DIR}/lapack)
