# Most of the time for one small file goes on the standard library's templates, so each folder is compiled as one
# unit. A private name need only be unique in its folder, whatever is added elsewhere.
function(ensmap_compile_together target)
  if(NOT ENSMAP_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # GCC takes an included source file for a header, in which private types would be a fault.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY "${PROJECT_SOURCE_DIR}/src")
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Gives the units of some of the library's folders more options. The precompiled header serves only its own.
function(ensmap_folder_options options)
  foreach(folder ${ARGN})
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set(units "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/ensmap.dir/Unity/unity_${group}_cxx.cxx")
    if(NOT ENSMAP_UNITY)
      file(GLOB units "${folder}/*.cpp")
    endif()
    set_source_files_properties(${units} PROPERTIES COMPILE_OPTIONS "${options}" SKIP_PRECOMPILE_HEADERS ON)
  endforeach()
endfunction()
