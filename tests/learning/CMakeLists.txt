skerry_test(learning_test SOURCES lstm_test.cpp LIBRARIES skerry_learning hwy::hwy)
target_compile_definitions(learning_test PRIVATE ${SKERRY_HIGHWAY_TARGETS})
