add_subdirectory(buoy)
add_subdirectory(external)
add_subdirectory(forecast)
add_subdirectory(function)
add_subdirectory(water)
add_subdirectory(wave)
add_subdirectory(wind)

add_library(skerry_problems STATIC registry.cpp)
target_link_libraries(skerry_problems PUBLIC skerry_core PRIVATE
  skerry_buoy skerry_external skerry_forecast skerry_function skerry_water skerry_wave skerry_wind)
