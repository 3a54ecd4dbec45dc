find_package(CLI11 2 REQUIRED)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)

file(GLOB cli_sources CONFIGURE_DEPENDS *.cpp)
add_executable(ensmap_cli ${cli_sources})
target_link_libraries(ensmap_cli PRIVATE ensmap CLI11::CLI11 PkgConfig::muparser nlohmann_json::nlohmann_json)
file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set_target_properties(ensmap_cli PROPERTIES OUTPUT_NAME ensmap INSTALL_RPATH "$ORIGIN/${bin_to_lib}")
# The library does the work.
target_compile_options(ensmap_cli PRIVATE $<$<CONFIG:Release>:-O1>)
# These run once, and optimising them would take longer than all their runs together.
set_source_files_properties(main.cpp report.cpp PROPERTIES COMPILE_OPTIONS -O0)
ensmap_compile_together(ensmap_cli)
