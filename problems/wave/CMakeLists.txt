add_library(skerry_wave STATIC
  band.cpp
  built_in_climates.cpp
  buoy.cpp
  climate.cpp
  coupling_fit.cpp
  dense.cpp
  design_file.cpp
  farm_coupling.cpp
  fast_kernel.cpp
  fast_model.cpp
  free_surface.cpp
  full_model.cpp
  prices.cpp
  settings.cpp
  wave_problem.cpp)
target_include_directories(skerry_wave PRIVATE .)  # Highway includes fast_kernel.cpp by name.
target_link_libraries(skerry_wave PUBLIC skerry_core PRIVATE fmt::fmt hwy::hwy LAPACK::LAPACK)

# The kernels need at least four lanes and a vector size known when compiling. They are built for
# AVX-512, AVX2 or NEON, and for Highway's portable 128-bit vectors. Highway shuns those under GCC
# before 12.3, but the tests check every target against the full model.
target_compile_definitions(skerry_wave PRIVATE
  HWY_BROKEN_EMU128=0
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
