add_executable(wave_benchmark EXCLUDE_FROM_ALL wave_benchmark.cpp)
target_include_directories(wave_benchmark PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(wave_benchmark PRIVATE
  $<TARGET_PROPERTY:skerry_wave,COMPILE_DEFINITIONS>)
target_link_libraries(wave_benchmark PRIVATE
  skerry_wave benchmark::benchmark fmt::fmt hwy::hwy LAPACK::LAPACK)

add_executable(lstm_benchmark EXCLUDE_FROM_ALL lstm_benchmark.cpp)
target_link_libraries(lstm_benchmark PRIVATE skerry_learning fmt::fmt)

add_executable(buoy_benchmark EXCLUDE_FROM_ALL buoy_benchmark.cpp)
target_link_libraries(buoy_benchmark PRIVATE skerry_buoy fmt::fmt)

add_executable(water_benchmark EXCLUDE_FROM_ALL water_benchmark.cpp)
target_link_libraries(water_benchmark PRIVATE skerry_water benchmark::benchmark fmt::fmt)

add_executable(wind_benchmark EXCLUDE_FROM_ALL wind_benchmark.cpp)
target_include_directories(wind_benchmark PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(wind_benchmark PRIVATE skerry_wind benchmark::benchmark fmt::fmt)

add_custom_target(benchmarks)
add_dependencies(benchmarks
  skerry buoy_benchmark lstm_benchmark water_benchmark wave_benchmark wind_benchmark)

# Debian's CMake package for pagmo asks for solvers that the race has no use for.
find_library(PAGMO_LIBRARY pagmo)
if(PAGMO_LIBRARY)
  add_executable(pagmo_peer pagmo_peer.cpp)
  target_link_libraries(pagmo_peer PRIVATE ${PAGMO_LIBRARY} Boost::serialization Eigen3::Eigen)
  target_compile_options(pagmo_peer PRIVATE -O1)  # The time goes into the library.
  add_dependencies(benchmarks pagmo_peer)
endif()
