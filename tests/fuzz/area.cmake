# Passes the kept inputs through the entry points of the fuzzers, in an ordinary build.
foreach(reader gmsh model matrix table ex fieldml saved)
  add_executable(fuzz_${reader} fuzz/readers.c fuzz/replay.c)
  target_compile_definitions(fuzz_${reader} PRIVATE _GNU_SOURCE READER=read_${reader})
  target_link_libraries(fuzz_${reader} PRIVATE ensmap)
  set_target_properties(fuzz_${reader} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  file(GLOB inputs CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/fuzz/inputs/${reader}/*")
  add_test(NAME fuzz_${reader} COMMAND fuzz_${reader} ${inputs})
endforeach()
