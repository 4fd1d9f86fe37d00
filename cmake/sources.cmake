# skerry_sources(TARGET [FOLDER...]) gives a target the sources in and below the folders, which are
# by default the current one.
#
# In a unity build each folder is one unit. Most of a small file's time goes into the standard
# headers, so this spares the compiler and clang-tidy most of their work. The price is that names
# local to a file must differ within its folder.
function(skerry_sources target)
  set(folders ${ARGN})
  if(NOT folders)
    set(folders ${CMAKE_CURRENT_SOURCE_DIR})
  endif()
  list(TRANSFORM folders APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folders})
  target_sources(${target} PRIVATE ${sources})
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${name})
  endforeach()
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${SKERRY_JOIN_SOURCES}
    UNITY_BUILD_MODE GROUP
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  # GCC takes an included source for a header, whose classes must not hold file-local types.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# The kernels need a vector size known when compiling. They are built for AVX-512, AVX2 or NEON, and
# for Highway's portable 128-bit vectors. Highway shuns those under GCC before 12.3, but the tests
# check every target against the exact models.
set(SKERRY_HIGHWAY_TARGETS
  HWY_BROKEN_EMU128=0
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")

# skerry_kernels(TARGET FILE...) marks the files that Highway compiles once for each instruction
# set. It does so by including them, so they stay out of the unity build.
function(skerry_kernels target)
  set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_compile_definitions(${target} PRIVATE ${SKERRY_HIGHWAY_TARGETS})
  target_link_libraries(${target} PRIVATE hwy::hwy)
endfunction()
