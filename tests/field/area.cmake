# What the programs here share, with the means to run under each instruction set that the processor has.
pkg_check_modules(highway REQUIRED IMPORTED_TARGET libhwy)
add_library(field_support STATIC field/fields.c field/targets.cc)
target_link_libraries(field_support PUBLIC test_support PRIVATE PkgConfig::highway)
foreach(topic accuracy geometry points plot storage)
  target_link_libraries(field_${topic} PRIVATE field_support)
endforeach()
