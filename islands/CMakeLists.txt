add_library(skerry_islands STATIC)
skerry_sources(skerry_islands)
skerry_kernels(skerry_islands layout/farm/pair_lookup.cpp)
target_include_directories(skerry_islands PUBLIC .)
target_link_libraries(skerry_islands PUBLIC skerry_core skerry_learning PRIVATE
  Eigen3::Eigen LAPACK::LAPACK)
