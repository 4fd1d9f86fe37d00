# What the public headers declare. Algorithms and problems link to this and never to the engine.
file(GLOB core_sources CONFIGURE_DEPENDS core/*.cpp input/*.cpp)
add_library(skerry_core STATIC ${core_sources})
target_include_directories(skerry_core PUBLIC ${PROJECT_SOURCE_DIR}/include PRIVATE .)
target_link_libraries(skerry_core PRIVATE Boost::headers fmt::fmt nlohmann_json::nlohmann_json)

file(GLOB engine_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*.cpp)
list(FILTER engine_sources EXCLUDE REGEX "^(core|input)/")
add_library(skerry_engine STATIC ${engine_sources})
target_include_directories(skerry_engine PRIVATE .)
target_compile_definitions(skerry_engine PRIVATE SKERRY_VERSION="${PROJECT_VERSION}")
target_link_libraries(skerry_engine PUBLIC skerry_core PRIVATE
  Boost::mpi Boost::serialization MPI::MPI_CXX HDF5::HDF5 LAPACK::LAPACK
  CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)

# Code that runs once a launch is not worth the optimiser's time.
set(cold_sources ${engine_sources})
list(FILTER cold_sources INCLUDE REGEX "^(cli|job|study)/")
set_source_files_properties(${cold_sources} PROPERTIES COMPILE_OPTIONS -O0)
set(analysis_sources ${engine_sources})
list(FILTER analysis_sources INCLUDE REGEX "^analysis/")
set_source_files_properties(${analysis_sources} PROPERTIES COMPILE_OPTIONS -O1)

include(cli/starters.cmake)

add_executable(skerry main.cpp)
target_link_libraries(skerry PRIVATE skerry_engine skerry_islands skerry_problems)
if(SKERRY_INSTALL)
  add_custom_command(TARGET skerry POST_BUILD
    COMMAND skerry __man > ${PROJECT_BINARY_DIR}/skerry.1
    BYPRODUCTS ${PROJECT_BINARY_DIR}/skerry.1 VERBATIM)
elseif(NOT PROJECT_IS_TOP_LEVEL)
  set_target_properties(skerry PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
