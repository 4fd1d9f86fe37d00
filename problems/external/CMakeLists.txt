skerry_problem(skerry_external)
# The time goes into the user's program, and -O1 compiles faster.
target_compile_options(skerry_external PRIVATE $<$<CONFIG:Release>:-O1>)
