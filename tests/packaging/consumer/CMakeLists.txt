# A project of someone else's. With ENSMAP_GIT_URL it fetches ensmap, and otherwise it finds an installed one.
cmake_minimum_required(VERSION 3.20)
project(consumer C Fortran)

if(ENSMAP_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(ensmap GIT_REPOSITORY "${ENSMAP_GIT_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(ensmap)
else()
  find_package(ensmap 1.0 REQUIRED COMPONENTS fortran ${MORE_COMPONENTS})
endif()

add_executable(in_c main.c)
target_link_libraries(in_c PRIVATE ensmap::ensmap)

set(examples "${CMAKE_CURRENT_SOURCE_DIR}/../../../docs/examples" CACHE PATH "The examples of the docs")
add_executable(in_fortran "${examples}/hermite.f90")
target_link_libraries(in_fortran PRIVATE ensmap::fortran)

add_executable(in_fortran_77 "${examples}/old-solvers/band_ensmap.f")
target_link_libraries(in_fortran_77 PRIVATE ensmap::fortran_i8)

if(TARGET ensmap::petsc)
  add_executable(with_petsc "${examples}/petsc_poisson.c")
  target_link_libraries(with_petsc PRIVATE ensmap::petsc m)
endif()
