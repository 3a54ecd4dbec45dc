# Each source file here is one run-time plugin. They see ensmap/plugin.h and link nothing of the library.
file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(ensmap_plugin_support STATIC ${support})
target_include_directories(ensmap_plugin_support PUBLIC "${PROJECT_SOURCE_DIR}/include" "${CMAKE_CURRENT_SOURCE_DIR}")
set_target_properties(ensmap_plugin_support PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
ensmap_compile_together(ensmap_plugin_support)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
  cmake_path(GET source STEM name)
  set(plugin ensmap_plugin_${name})
  add_library(${plugin} MODULE ${source})
  target_link_libraries(${plugin} PRIVATE ensmap_plugin_support)
  target_link_options(${plugin} PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/src/capi/exports.map")
  set_target_properties(${plugin} PROPERTIES PREFIX "" OUTPUT_NAME ensmap-${name} CXX_VISIBILITY_PRESET hidden
                                             LIBRARY_OUTPUT_DIRECTORY "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/ensmap/plugins")
  add_dependencies(ensmap ${plugin})
  install(TARGETS ${plugin} LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}/ensmap/plugins")
endforeach()

# The readers and writers of files need these orders too, so the source is shared.
target_sources(ensmap_plugin_node_orders PRIVATE "${PROJECT_SOURCE_DIR}/src/basis/node_order.cpp")
