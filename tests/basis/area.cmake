add_executable(basis_tabulator basis/tabulator.c)
target_link_libraries(basis_tabulator PRIVATE ensmap)
set_target_properties(basis_tabulator PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
