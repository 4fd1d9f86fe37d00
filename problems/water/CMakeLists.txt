set(reader_sources
  network/design_files.cpp
  network/inp_lines.cpp
  network/inp_options.cpp
  network/inp_reader.cpp
  network/sizing.cpp)
set_source_files_properties(${reader_sources} drawing.cpp report.cpp water_problem.cpp
  PROPERTIES COMPILE_OPTIONS -O1)

add_library(skerry_water STATIC
  ${reader_sources}
  drawing.cpp
  hydraulics/devices.cpp
  hydraulics/elimination.cpp
  hydraulics/epanet_solver.cpp
  hydraulics/gradient_solver.cpp
  hydraulics/loop_kernel.cpp
  hydraulics/loop_model.cpp
  hydraulics/loop_solver.cpp
  hydraulics/pipe_law.cpp
  report.cpp
  scorer.cpp
  search/anneal.cpp
  search/annealer.cpp
  search/forest.cpp
  search/linear_model.cpp
  search/lp.cpp
  search/moves.cpp
  search/network_search.cpp
  search/split_pipes.cpp
  water_problem.cpp)
target_include_directories(skerry_water PUBLIC .)
target_compile_options(skerry_water PRIVATE -fopenmp-simd)
target_link_libraries(skerry_water PUBLIC skerry_core PRIVATE
  Clp::Clp Eigen3::Eigen fmt::fmt hwy::hwy ${CMAKE_DL_LIBS})

# The kernel needs a vector size that is known when compiling.
target_compile_definitions(skerry_water PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
