enable_language(Fortran)

# OpenMP's directives keep the handle table and the messages safe among threads. Its library is not called.
find_package(OpenMP REQUIRED COMPONENTS Fortran)
separate_arguments(openmp NATIVE_COMMAND "${OpenMP_Fortran_FLAGS}")

# add_fortran_library(NAME FOLDER [OPTION]...): static, because a module file serves one compiler alone.
function(add_fortran_library name folder)
  set(target ensmap_${name})
  set(modules "${PROJECT_BINARY_DIR}/modules/${folder}")
  set(installed "${CMAKE_INSTALL_LIBDIR}/ensmap/modules/${folder}")
  add_library(${target} STATIC generated/ensmap_c.f90 ensmap_arguments.f90 ensmap_callbacks.f90
                               generated/ensmap.f90 ensmap77_support.f90 generated/ensmap77.f90)
  add_library(ensmap::${name} ALIAS ${target})
  target_link_libraries(${target} PUBLIC ensmap)
  configure_file(generated/ensmap.inc "${modules}/ensmap.inc" COPYONLY)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${modules}>" "$<INSTALL_INTERFACE:${installed}>"
                                       PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
  # The wrappers only pass arguments on, so optimising them further would gain nothing.
  target_compile_options(${target} PRIVATE ${openmp} -O1 "$<$<Fortran_COMPILER_ID:GNU>:-std=f2008>"
                                   PUBLIC "$<$<COMPILE_LANGUAGE:Fortran>:${ARGN}>")
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON
    Fortran_MODULE_DIRECTORY "${modules}" ARCHIVE_OUTPUT_DIRECTORY "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}")
  install(TARGETS ${target} EXPORT ensmap)
  install(DIRECTORY "${modules}/" DESTINATION "${installed}")
  string(REPLACE "_" "-" package ${target})
  install_pkg_config(${package} LIBRARY ${target} REQUIRES ensmap
                     FLAGS "-I\${libdir}/ensmap/modules/${folder} ${ARGN}")
endfunction()

add_fortran_library(fortran default)
if(CMAKE_Fortran_COMPILER_ID MATCHES "GNU|Flang")
  add_fortran_library(fortran_i8 i8 -fdefault-integer-8)
elseif(CMAKE_Fortran_COMPILER_ID MATCHES "Intel|NVHPC")
  add_fortran_library(fortran_i8 i8 -i8)
endif()
