include(dependencies.cmake)
include(unity.cmake)

# A layer includes only the layers before it.
set(layers core linalg polynomial basis mesh space continuity conditions map field solve io plot capi)
list(TRANSFORM layers APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})

add_library(ensmap SHARED ${sources})
add_library(ensmap::ensmap ALIAS ensmap)
target_include_directories(ensmap
  PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>"
  PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(ensmap PRIVATE ensmap_suitesparse Eigen3::Eigen PkgConfig::highway OpenMP::OpenMP_CXX
                                     nlohmann_json::nlohmann_json pugixml::pugixml ZLIB::ZLIB LAPACK::LAPACK ${CMAKE_DL_LIBS})
target_compile_definitions(ensmap PRIVATE EIGEN_DONT_PARALLELIZE ENSMAP_MAJOR=${PROJECT_VERSION_MAJOR}
                           ENSMAP_MINOR=${PROJECT_VERSION_MINOR} ENSMAP_PATCH=${PROJECT_VERSION_PATCH})
target_compile_options(ensmap PRIVATE -fno-math-errno)
target_link_options(ensmap PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/capi/exports.map")
set_target_properties(ensmap PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1
                                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

# Highway includes these again for each instruction set.
set_source_files_properties(field/kernels.cpp solve/assembly/kernels.cpp PROPERTIES
                            SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
ensmap_compile_together(ensmap)
target_precompile_headers(ensmap PRIVATE <algorithm> <array> <atomic> <bit> <charconv> <chrono> <cmath> <functional> <map>
                          <memory> <mutex> <numeric> <optional> <set> <span> <stdexcept> <string> <unordered_map> <vector>)
# These have no inner loop of the method, and take a third less time to compile so.
ensmap_folder_options("$<$<CONFIG:Release>:-O1>" io/ex io/fieldml map/diagnose plot)
# These are nearly all Eigen's and Highway's templates, on which UBSan takes minutes to compile.
if(ENSMAP_SANITIZE MATCHES undefined)
  set_property(SOURCE field/kernels.cpp solve/assembly/kernels.cpp APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize=undefined)
  ensmap_folder_options("-fno-sanitize=undefined;-DEIGEN_DONT_VECTORIZE" linalg/dense)
endif()

option(ENSMAP_BUILD_CLI "Build the ensmap command (needs CLI11 and muparser)" ${ensmap_is_top_level})
if(ENSMAP_BUILD_CLI)
  add_subdirectory(cli)
endif()
