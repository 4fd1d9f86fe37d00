add_library(skerry_wind STATIC
  costs.cpp
  drawing.cpp
  farm_model.cpp
  front_portfolio.cpp
  input/iea_files.cpp
  input/layout_file.cpp
  input/rose_file.cpp
  input/scenario_file.cpp
  input/turbine_file.cpp
  model/gaussian_field.cpp
  model/plain_model.cpp
  model/plant.cpp
  model/power_table.cpp
  model/rose.cpp
  model/top_hat_field.cpp
  model/wind_axes.cpp
  portfolio.cpp
  prices.cpp
  settings.cpp
  wind_problem.cpp)
target_include_directories(skerry_wind PUBLIC .)
target_link_libraries(skerry_wind PUBLIC skerry_core PRIVATE
  Boost::headers fmt::fmt hwy::hwy pugixml yaml-cpp)
# A pair's wake must round alike wherever it is worked out, so only explicit products are fused.
target_compile_options(skerry_wind PRIVATE -ffp-contract=off)
target_compile_definitions(skerry_wind PRIVATE ${SKERRY_HIGHWAY_TARGETS})
