cmake_minimum_required(VERSION 3.22)
# C is there only because CMake finds HDF5 with the C compiler.
project(skerry VERSION 0.1.0 DESCRIPTION "A distributed island-model optimiser" LANGUAGES C CXX)

option(BUILD_TESTING "Build the tests and benchmarks" ON)
option(SKERRY_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Never -ffast-math or -march=native: NaN must stay detectable, and one binary serves mixed nodes.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC 12 warns falsely on "literal" + std::string.
endif()
if(SKERRY_WERROR)
  add_compile_options(-Werror)
endif()

include(GNUInstallDirs)

set(BLA_VENDOR OpenBLAS)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS mpi serialization)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
find_package(Eigen3 3.4 CONFIG REQUIRED)
find_package(LAPACK REQUIRED)
find_package(hwy 1.0 CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(pugixml CONFIG REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)
find_package(yaml-cpp CONFIG REQUIRED)

# The kernels need a vector size known when compiling. They are built for AVX-512, AVX2 or NEON, and
# for Highway's portable 128-bit vectors. Highway shuns those under GCC before 12.3, but the tests
# check every target against the exact models.
set(SKERRY_HIGHWAY_TARGETS
  HWY_BROKEN_EMU128=0
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")

add_subdirectory(src)
add_subdirectory(learning)
add_subdirectory(islands)
add_subdirectory(problems)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
