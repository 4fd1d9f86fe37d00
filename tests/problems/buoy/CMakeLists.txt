skerry_test(buoy_test SOURCES converter_test.cpp solver_test.cpp LIBRARIES skerry_buoy)
