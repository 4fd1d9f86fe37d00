skerry_problem(skerry_forecast)
target_link_libraries(skerry_forecast PUBLIC skerry_learning PRIVATE Eigen3::Eigen)
