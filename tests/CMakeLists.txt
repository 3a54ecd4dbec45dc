find_package(PkgConfig REQUIRED)
pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC ensmap PkgConfig::cmocka m)
target_compile_definitions(test_support PUBLIC _DEFAULT_SOURCE
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" BINARY_DIR="${PROJECT_BINARY_DIR}")

# Each <area>/test_<topic>.c is one cmocka program, named <area>_<topic>.
file(GLOB programs CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" */test_*.c)
foreach(source ${programs})
  string(REGEX REPLACE "/test_(.*)\\.c$" "_\\1" name "${source}")
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_test(NAME ${name} COMMAND ${name})
endforeach()

# An area that needs more than that describes it in <area>/area.cmake.
file(GLOB areas CONFIGURE_DEPENDS */area.cmake)
foreach(area ${areas})
  include("${area}")
endforeach()
