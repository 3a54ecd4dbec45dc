# The two ventricle examples, which test_ventricle.py runs.
foreach(example atlas ventricle)
  add_executable(example_${example} "${PROJECT_SOURCE_DIR}/docs/examples/${example}.c")
  target_link_libraries(example_${example} PRIVATE ensmap m)
  set_target_properties(example_${example} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
endforeach()

# These run under each instruction set.
foreach(topic assembly forms)
  target_link_libraries(solve_${topic} PRIVATE field_support)
endforeach()
