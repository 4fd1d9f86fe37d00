find_package(GTest CONFIG REQUIRED)
find_package(benchmark CONFIG REQUIRED)
find_package(rapidcheck CONFIG REQUIRED)
include(GoogleTest)

# skerry_test(NAME SOURCES files... LIBRARIES targets...)
function(skerry_test name)
  cmake_parse_arguments(PARSE_ARGV 1 TEST "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${TEST_SOURCES})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE
    ${TEST_LIBRARIES} skerry_core GTest::gmock_main rapidcheck)
  # The time goes into the libraries under test, and -O1 compiles test macros twice as fast.
  target_compile_options(${name} PRIVATE -O1)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST
    PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1" TIMEOUT 300)
endfunction()

file(GLOB engine_tests CONFIGURE_DEPENDS core/*.cpp engine/*.cpp)
skerry_test(engine_test SOURCES ${engine_tests} LIBRARIES skerry_engine)
target_include_directories(engine_test PRIVATE ${PROJECT_SOURCE_DIR}/src)

add_subdirectory(fuzz)
add_subdirectory(islands)
add_subdirectory(problems/buoy)
add_subdirectory(learning)
add_subdirectory(problems/external)
add_subdirectory(problems/forecast)
add_subdirectory(problems/function)
add_subdirectory(problems/water)
add_subdirectory(problems/wave)
add_subdirectory(problems/wind)
add_subdirectory(benchmarks)

# For its warnings and clang-tidy. The system tests build it as a project of its own.
add_library(tank_example OBJECT ${PROJECT_SOURCE_DIR}/examples/tank/main.cpp)
target_link_libraries(tank_example PRIVATE skerry::skerry)

add_executable(skerry_awkward system/awkward_program.cpp)
target_link_libraries(skerry_awkward PRIVATE skerry_engine skerry_islands skerry_problems)

add_library(skerry_saboteur MODULE system/saboteur.cpp)
set_target_properties(skerry_saboteur PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(skerry_saboteur PRIVATE ${CMAKE_DL_LIBS})
