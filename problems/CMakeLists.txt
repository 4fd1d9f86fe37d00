# Each folder is a library, whose headers are included from here, as in "wave/model/buoy.hpp".
function(skerry_problem name)
  add_library(${name} STATIC)
  skerry_sources(${name})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR}/problems)
  target_link_libraries(${name} PUBLIC skerry_core PRIVATE fmt::fmt)
endfunction()

add_subdirectory(buoy)
add_subdirectory(external)
add_subdirectory(forecast)
add_subdirectory(function)
add_subdirectory(sea)
add_subdirectory(water)
add_subdirectory(wave)
add_subdirectory(wind)

add_library(skerry_problems STATIC registry.cpp)
target_link_libraries(skerry_problems PUBLIC skerry_core PRIVATE
  skerry_buoy skerry_external skerry_forecast skerry_function skerry_water skerry_wave skerry_wind)
