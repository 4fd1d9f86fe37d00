skerry_problem(skerry_water)
skerry_kernels(skerry_water hydraulics/loop_kernel.cpp)
target_compile_options(skerry_water PRIVATE -fopenmp-simd)
target_link_libraries(skerry_water PRIVATE Clp::Clp Eigen3::Eigen ${CMAKE_DL_LIBS})
