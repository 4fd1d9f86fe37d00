add_executable(wave_benchmark EXCLUDE_FROM_ALL wave_benchmark.cpp)
target_include_directories(wave_benchmark PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/tests)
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
target_include_directories(wind_benchmark PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(wind_benchmark PRIVATE skerry_wind benchmark::benchmark fmt::fmt)
