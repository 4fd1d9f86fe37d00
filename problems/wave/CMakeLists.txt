skerry_problem(skerry_wave)
skerry_kernels(skerry_wave kernel/fast_kernel.cpp kernel/pair_kernel.cpp)
target_link_libraries(skerry_wave PUBLIC skerry_sea PRIVATE Eigen3::Eigen LAPACK::LAPACK)
