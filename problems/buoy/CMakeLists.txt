add_library(skerry_buoy STATIC
  annual_model.cpp
  bessel.cpp
  buoy_problem.cpp
  converter.cpp
  cylinder.cpp
  cylinder_solver.cpp
  drawing.cpp
  layer.cpp
  settings.cpp
  tethers.cpp)
target_include_directories(skerry_buoy PUBLIC ..)  # For the wave farms' climates.
target_link_libraries(skerry_buoy PUBLIC skerry_core skerry_wave PRIVATE Boost::headers fmt::fmt)
