add_library(skerry_function STATIC
  function_problem.cpp
  pareto_functions.cpp
  placement.cpp
  scalar_functions.cpp)
target_link_libraries(skerry_function PUBLIC skerry_core PRIVATE fmt::fmt)
