add_library(skerry_wave STATIC
  band.cpp
  built_in_climates.cpp
  buoy.cpp
  buoy_moves.cpp
  climate.cpp
  climate_keys.cpp
  coupling_fit.cpp
  dense.cpp
  design_file.cpp
  drawing.cpp
  edit_model.cpp
  farm_coupling.cpp
  farm_rules.cpp
  fast_kernel.cpp
  fast_model.cpp
  fine_grid.cpp
  footprint.cpp
  free_surface.cpp
  frequency_sampler.cpp
  full_model.cpp
  portfolio.cpp
  prices.cpp
  settings.cpp
  wave_problem.cpp)
target_include_directories(skerry_wave PRIVATE .)  # Highway includes fast_kernel.cpp by name.
target_link_libraries(skerry_wave PUBLIC skerry_core PRIVATE fmt::fmt hwy::hwy LAPACK::LAPACK)
target_compile_definitions(skerry_wave PRIVATE ${SKERRY_HIGHWAY_TARGETS})
