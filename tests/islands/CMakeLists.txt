skerry_test(islands_test
  SOURCES baselines_test.cpp contract_test.cpp parts_test.cpp polish_test.cpp
  LIBRARIES skerry_islands skerry_function)
