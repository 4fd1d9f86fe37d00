cmake_minimum_required(VERSION 3.22)
# C is there only because CMake finds HDF5 with the C compiler.
project(skerry VERSION 0.1.0 DESCRIPTION "A distributed island-model optimiser" LANGUAGES C CXX)

option(SKERRY_WERROR "Treat compiler warnings as errors" OFF)
option(SKERRY_JOIN_SOURCES "Compile each folder as one unit, which is quicker from scratch" ON)
option(SKERRY_INSTALL "Make the install rules" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL)
  option(BUILD_TESTING "Build the tests and benchmarks" ON)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  else()
    message(WARNING "With no build type skerry is slow. Configure with -DCMAKE_BUILD_TYPE=Release.")
  endif()
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Never -ffast-math or -march=native: NaN must stay detectable, and one binary serves mixed nodes.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC 12 warns falsely on "literal" + std::string.
endif()
if(SKERRY_WERROR)
  add_compile_options(-Werror)
endif()

list(PREPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(cmake/dependencies.cmake)
include(cmake/sources.cmake)

add_subdirectory(src)
add_subdirectory(islands)
add_subdirectory(problems)

# What a user's program links to. It sees the public headers and none of the others.
add_library(skerry_library INTERFACE)
add_library(skerry::skerry ALIAS skerry_library)
target_compile_features(skerry_library INTERFACE cxx_std_20)
target_link_libraries(skerry_library INTERFACE
  $<LINK_ONLY:skerry_engine> $<LINK_ONLY:skerry_islands> $<LINK_ONLY:skerry_problems> skerry_core)

# This installs every library that is defined above it.
if(SKERRY_INSTALL)
  include(cmake/install.cmake)
endif()
if(SKERRY_INSTALL AND PROJECT_IS_TOP_LEVEL)
  include(cmake/packaging/debian.cmake)
endif()

if(BUILD_TESTING AND PROJECT_IS_TOP_LEVEL)
  enable_testing()
  add_subdirectory(tests)
endif()
