find_package(Threads REQUIRED)
add_library(typical_runs STATIC faults/run.c faults/map_runs.c faults/field_runs.c faults/file_runs.c)
target_link_libraries(typical_runs PUBLIC test_support Threads::Threads)
add_library(faults_ball MODULE "${PROJECT_SOURCE_DIR}/docs/examples/plugins/ball.c")
target_include_directories(faults_ball PRIVATE "${PROJECT_SOURCE_DIR}/include")
set_target_properties(faults_ball PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
add_dependencies(typical_runs faults_ball)

# The sweep replaces glibc's malloc, as a sanitizer would.
include(CheckFunctionExists)
check_function_exists(__libc_malloc ENSMAP_HAVE_LIBC_MALLOC)
if(ENSMAP_HAVE_LIBC_MALLOC AND NOT ENSMAP_SANITIZE)
  add_executable(faults_sweep faults/sweep.c faults/inject.c)
  target_compile_definitions(faults_sweep PRIVATE _GNU_SOURCE)
  target_compile_options(faults_sweep PRIVATE -fno-builtin -U_FORTIFY_SOURCE)
  target_link_libraries(faults_sweep PRIVATE typical_runs ${CMAKE_DL_LIBS})
  set_target_properties(faults_sweep PROPERTIES ENABLE_EXPORTS ON
                                                RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
endif()
