add_library(skerry_islands STATIC
  cma/cma_es.cpp
  cma/covariance.cpp
  cma/folded_box.cpp
  cma/strategy.cpp
  differential/bde.cpp
  differential/choice_bde.cpp
  differential/de.cpp
  discrete/greedy.cpp
  genetic/genetic_algorithm.cpp
  genetic/ibea.cpp
  genetic/nsga_ii.cpp
  genetic/variation.cpp
  local/descent.cpp
  local/one_plus_one.cpp
  local/polish.cpp
  local/quasi_newton.cpp
  parts/site_grid.cpp
  registry.cpp
  swarm/gwo.cpp)
target_include_directories(skerry_islands PUBLIC .)
target_link_libraries(skerry_islands PUBLIC skerry_core PRIVATE Eigen3::Eigen LAPACK::LAPACK)
