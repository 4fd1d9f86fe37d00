# What the public headers declare. Algorithms and problems link to this and never to the engine.
add_library(skerry_core STATIC
  core/algorithm.cpp
  core/evaluator.cpp
  core/layout.cpp
  core/layout_measures.cpp
  core/layout_repair.cpp
  core/options.cpp
  core/problem.cpp
  core/random.cpp
  core/solution.cpp
  core/state.cpp
  input/decode.cpp
  input/table.cpp
  input/text.cpp)
target_include_directories(skerry_core PUBLIC ${PROJECT_SOURCE_DIR}/include PRIVATE .)
target_link_libraries(skerry_core PRIVATE Boost::headers fmt::fmt)
