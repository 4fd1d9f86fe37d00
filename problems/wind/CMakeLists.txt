skerry_problem(skerry_wind)
skerry_kernels(skerry_wind model/gaussian_field.cpp model/top_hat_field.cpp)
target_link_libraries(skerry_wind PRIVATE Boost::headers pugixml yaml-cpp)
# A pair's wake must round alike wherever it is worked out, so only explicit products are fused.
target_compile_options(skerry_wind PRIVATE -ffp-contract=off)
