find_package(GTest CONFIG REQUIRED)
find_package(benchmark CONFIG REQUIRED)
find_package(rapidcheck CONFIG REQUIRED)
include(GoogleTest)

# skerry_test(AREA FOLDERS folders... LIBRARIES targets...) makes the program AREA_test, whose tests
# have the label AREA.
function(skerry_test area)
  cmake_parse_arguments(PARSE_ARGV 1 TEST "" "" "FOLDERS;LIBRARIES")
  set(name ${area}_test)
  add_executable(${name})
  skerry_sources(${name} ${TEST_FOLDERS})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE
    ${TEST_LIBRARIES} skerry_core fmt::fmt hwy::hwy GTest::gmock_main rapidcheck)
  # So that the tests list the same instruction sets that the kernels were built for.
  target_compile_definitions(${name} PRIVATE ${SKERRY_HIGHWAY_TARGETS})
  # The time goes into the libraries under test, and -O1 compiles test macros twice as fast.
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST
    PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1" TIMEOUT 300 LABELS ${area})
endfunction()

skerry_test(engine FOLDERS core engine LIBRARIES skerry_engine Boost::headers)
target_include_directories(engine_test PRIVATE ${PROJECT_SOURCE_DIR}/src)
skerry_test(islands FOLDERS islands LIBRARIES skerry_islands skerry_function)
skerry_test(learning FOLDERS learning LIBRARIES skerry_learning)
foreach(problem buoy external forecast function water wave wind)
  skerry_test(${problem} FOLDERS problems/${problem} LIBRARIES skerry_${problem})
endforeach()
target_link_libraries(water_test PRIVATE skerry_islands)
target_link_libraries(wave_test PRIVATE Eigen3::Eigen)

add_subdirectory(fuzz)
add_subdirectory(benchmarks)

# For its warnings and clang-tidy. The system tests build it as a project of its own.
add_library(tank_example OBJECT ${PROJECT_SOURCE_DIR}/examples/tank/main.cpp)
target_link_libraries(tank_example PRIVATE skerry::skerry)

add_executable(skerry_awkward system/awkward_program.cpp)
target_link_libraries(skerry_awkward PRIVATE skerry_engine skerry_islands skerry_problems)

add_library(skerry_saboteur MODULE system/saboteur.cpp)
set_target_properties(skerry_saboteur PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(skerry_saboteur PRIVATE ${CMAKE_DL_LIBS})
