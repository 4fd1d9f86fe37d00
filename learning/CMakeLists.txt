add_library(skerry_learning STATIC kernels.cpp lstm.cpp optimiser.cpp training.cpp)
target_include_directories(skerry_learning PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(skerry_learning PUBLIC skerry_core PRIVATE Eigen3::Eigen hwy::hwy)
target_compile_definitions(skerry_learning PRIVATE ${SKERRY_HIGHWAY_TARGETS})
