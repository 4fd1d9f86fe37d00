skerry_test(forecast_test SOURCES forecast_test.cpp LIBRARIES skerry_forecast fmt::fmt)
