find_package(PkgConfig REQUIRED)
pkg_check_modules(PETSc REQUIRED IMPORTED_TARGET PETSc>=3.18)
find_package(MPI REQUIRED COMPONENTS C)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(ensmap_petsc SHARED ${sources})
add_library(ensmap::petsc ALIAS ensmap_petsc)
target_include_directories(ensmap_petsc PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>")
target_link_libraries(ensmap_petsc PUBLIC ensmap PkgConfig::PETSc MPI::MPI_C PRIVATE m)
set_target_properties(ensmap_petsc PROPERTIES EXPORT_NAME petsc VERSION ${PROJECT_VERSION} SOVERSION 1
  C_VISIBILITY_PRESET hidden INSTALL_RPATH "$ORIGIN" INSTALL_RPATH_USE_LINK_PATH ON)

# An export of its own, so that only those who ask for it need PETSc.
install(TARGETS ensmap_petsc EXPORT ensmap_petsc)
install(EXPORT ensmap_petsc NAMESPACE ensmap:: FILE ensmapPetscTargets.cmake
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/cmake/ensmap")
install(DIRECTORY ensmap TYPE INCLUDE)
install_pkg_config(ensmap-petsc LIBRARY ensmap_petsc REQUIRES "ensmap PETSc")
