skerry_test(water_test SOURCES water_test.cpp LIBRARIES skerry_water skerry_islands hwy::hwy)
# So that the tests list the same instruction sets that the kernel was built for.
target_compile_definitions(water_test PRIVATE $<TARGET_PROPERTY:skerry_water,COMPILE_DEFINITIONS>)
