# Each folder is a library that links only to those below it, as docs/architecture.md lists them.
include_directories(.)
add_compile_definitions(SKERRY_VERSION="${PROJECT_VERSION}")

function(skerry_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 LAYER "" "" "FOLDERS;ON;USES")
  add_library(${name} STATIC)
  skerry_sources(${name} ${LAYER_FOLDERS})
  target_link_libraries(${name} PUBLIC ${LAYER_ON} PRIVATE fmt::fmt ${LAYER_USES})
endfunction()

# What the public headers declare. Algorithms and problems link to this and never to the engine.
skerry_layer(skerry_core FOLDERS core input USES Boost::headers nlohmann_json::nlohmann_json)
target_include_directories(skerry_core PUBLIC ${PROJECT_SOURCE_DIR}/include)

skerry_layer(skerry_learning FOLDERS learning ON skerry_core USES Eigen3::Eigen)
skerry_kernels(skerry_learning learning/kernels.cpp)
target_include_directories(skerry_learning PUBLIC .)

skerry_layer(skerry_job FOLDERS job ON skerry_core USES tomlplusplus::tomlplusplus)
skerry_layer(skerry_storage FOLDERS storage ON skerry_job USES Boost::headers HDF5::HDF5)
skerry_layer(skerry_archipelago FOLDERS archipelago ON skerry_storage
  USES Boost::mpi Boost::serialization MPI::MPI_CXX LAPACK::LAPACK)
skerry_layer(skerry_study FOLDERS study ON skerry_archipelago)
skerry_layer(skerry_statistics FOLDERS statistics ON skerry_study USES Boost::headers)
skerry_layer(skerry_report FOLDERS report ON skerry_statistics)
skerry_layer(skerry_engine FOLDERS cli ON skerry_report
  USES CLI11::CLI11 nlohmann_json::nlohmann_json LAPACK::LAPACK)
include(cli/starters.cmake)

# These run once a launch, so they take -O1 to compile sooner. Never go lower: the linker keeps one
# copy of each inline function, which may be theirs, and the searches would call unoptimised code.
foreach(layer job study statistics report engine)
  target_compile_options(skerry_${layer} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

add_executable(skerry main.cpp)
target_link_libraries(skerry PRIVATE skerry_engine skerry_islands skerry_problems)
if(SKERRY_INSTALL)
  add_custom_command(TARGET skerry POST_BUILD
    COMMAND skerry __man > ${PROJECT_BINARY_DIR}/skerry.1
    BYPRODUCTS ${PROJECT_BINARY_DIR}/skerry.1 VERBATIM)
elseif(NOT PROJECT_IS_TOP_LEVEL)
  set_target_properties(skerry PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
