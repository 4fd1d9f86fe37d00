add_library(skerry_forecast STATIC
  cleaning.cpp
  dataset.cpp
  forecast_problem.cpp
  forecaster.cpp
  scores.cpp
  series.cpp
  settings.cpp
  stamps.cpp)
target_link_libraries(skerry_forecast PUBLIC skerry_learning PRIVATE Eigen3::Eigen fmt::fmt)
