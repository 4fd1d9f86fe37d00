# The kernels need a vector size known when compiling. They are built for AVX-512, AVX2 or NEON, and
# for Highway's portable 128-bit vectors. Highway shuns those under GCC before 12.3, but the tests
# check every target against the exact models.
set(SKERRY_HIGHWAY_TARGETS
  HWY_BROKEN_EMU128=0
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")

add_subdirectory(external)
add_subdirectory(function)
add_subdirectory(water)
add_subdirectory(wave)
add_subdirectory(wind)

add_library(skerry_problems STATIC registry.cpp)
target_link_libraries(skerry_problems PUBLIC skerry_core PRIVATE
  skerry_external skerry_function skerry_water skerry_wave skerry_wind)
