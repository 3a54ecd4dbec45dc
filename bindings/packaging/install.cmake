# What is installed, and how others find it. No installed file holds the prefix, so the tree can be moved.
include(CMakePackageConfigHelpers)

# install_pkg_config(NAME LIBRARY library [REQUIRES packages] [FLAGS flags])
function(install_pkg_config name)
  cmake_parse_arguments(PARSE_ARGV 1 pc "" "LIBRARY;REQUIRES;FLAGS" "")
  file(RELATIVE_PATH up_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/ensmap.pc.in" "${PROJECT_BINARY_DIR}/package/${name}.pc" @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/package/${name}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()

install(TARGETS ensmap EXPORT ensmap)
install(DIRECTORY include/ensmap TYPE INCLUDE)
install(DIRECTORY docs/ TYPE DOC PATTERN __pycache__ EXCLUDE)
if(TARGET ensmap_cli)
  set_target_properties(ensmap_cli PROPERTIES EXPORT_NAME cli)
  install(TARGETS ensmap_cli EXPORT ensmap)
endif()
install_pkg_config(ensmap LIBRARY ensmap)

set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/ensmap")
configure_package_config_file("${CMAKE_CURRENT_LIST_DIR}/ensmapConfig.cmake.in" package/ensmapConfig.cmake
                              INSTALL_DESTINATION "${config_folder}")
write_basic_package_version_file(package/ensmapConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/package/ensmapConfig.cmake"
              "${PROJECT_BINARY_DIR}/package/ensmapConfigVersion.cmake" DESTINATION "${config_folder}")
install(EXPORT ensmap NAMESPACE ensmap:: FILE ensmapTargets.cmake DESTINATION "${config_folder}")

if(ensmap_is_top_level)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "ensmap" CACHE STRING "The maintainer named in the Debian package")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "${PROJECT_DESCRIPTION}")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  include(CPack)

  find_program(ENSMAP_DOXYGEN doxygen)
  if(ENSMAP_DOXYGEN)
    add_custom_target(manual
      COMMAND "${CMAKE_COMMAND}" -E env "ENSMAP_MANUAL=${PROJECT_BINARY_DIR}/manual" "ENSMAP_VERSION=${PROJECT_VERSION}"
              "${ENSMAP_DOXYGEN}" docs/Doxyfile
      WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" COMMENT "Writing manual/html/index.html" VERBATIM)
  endif()
endif()
