set(root ${PROJECT_SOURCE_DIR})

skerry_test(fuzz
  LIBRARIES skerry_engine skerry_external skerry_forecast skerry_water skerry_wave skerry_wind)
target_include_directories(fuzz_test PRIVATE ${root}/src)
set_source_files_properties(corpus_test.cpp PROPERTIES
  COMPILE_DEFINITIONS SKERRY_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/corpus/")

if(NOT SKERRY_FUZZ)
  return()
endif()

# Only the readers and what they call, since instrumented code is slow to compile.
file(GLOB readers CONFIGURE_DEPENDS
  ${root}/src/input/*.cpp ${root}/problems/water/network/*.cpp ${root}/problems/wind/input/*.cpp)
set(others
  problems/external/declarations problems/external/excerpt problems/external/transcript
  problems/forecast/series problems/forecast/stamps
  problems/sea/climate problems/wave/input/design_file
  problems/wind/model/costs problems/wind/model/farm_model problems/wind/model/plant
  problems/wind/model/rose problems/wind/settings
  src/core/layout src/core/layout_measures src/core/layout_repair src/core/memory_limits
  src/core/options src/core/outline src/core/packing src/core/random src/core/site
  src/core/site_keys src/core/state src/job/document)
list(TRANSFORM others REPLACE ".+" "${root}/\\0.cpp")

add_executable(skerry_fuzz fuzzer.cpp targets.cpp ${readers} ${others})
target_include_directories(skerry_fuzz PRIVATE ${root}/include ${root}/src ${root}/problems)
target_compile_options(skerry_fuzz PRIVATE -fsanitize=fuzzer)
target_link_options(skerry_fuzz PRIVATE -fsanitize=fuzzer)
target_link_libraries(skerry_fuzz PRIVATE Boost::headers fmt::fmt nlohmann_json::nlohmann_json
  pugixml tomlplusplus::tomlplusplus yaml-cpp)
