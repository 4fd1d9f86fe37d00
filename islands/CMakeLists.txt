# A new algorithm needs only its file here and its line in registry.cpp.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(skerry_islands STATIC ${sources})
target_include_directories(skerry_islands PUBLIC .)
target_link_libraries(skerry_islands PUBLIC skerry_core skerry_learning PRIVATE
  Eigen3::Eigen hwy::hwy LAPACK::LAPACK)
set_source_files_properties(moves/pair_lookup.cpp PROPERTIES
  COMPILE_DEFINITIONS "${SKERRY_HIGHWAY_TARGETS}")
