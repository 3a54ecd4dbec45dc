# The Python package is built by pip.
include(CheckLanguage)
check_language(Fortran)
set(has_fortran OFF)
if(CMAKE_Fortran_COMPILER AND NOT ENSMAP_SANITIZE)
  set(has_fortran ON)
endif()
option(ENSMAP_BUILD_FORTRAN "Build the Fortran module and the Fortran 77 layer" ${has_fortran})
if(ENSMAP_BUILD_FORTRAN)
  add_subdirectory(fortran)
endif()

option(ENSMAP_BUILD_PETSC "Build libensmap_petsc (needs PETSc 3.18 and MPI)" OFF)
if(ENSMAP_BUILD_PETSC)
  add_subdirectory(petsc)
endif()

# For any other compiler or options. The list is in order of compilation.
install(FILES fortran/generated/ensmap_c.f90 fortran/ensmap_arguments.f90 fortran/ensmap_callbacks.f90
              fortran/generated/ensmap.f90 fortran/ensmap77_support.f90 fortran/generated/ensmap77.f90
              fortran/ensmap_by_hand.inc fortran/generated/ensmap.inc
        DESTINATION "${CMAKE_INSTALL_DATADIR}/ensmap/fortran")
