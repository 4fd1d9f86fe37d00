add_library(skerry_external STATIC
  command.cpp
  declarations.cpp
  excerpt.cpp
  external_problem.cpp
  keeper.cpp
  keeper_main.cpp
  portfolio.cpp
  process.cpp
  settings.cpp
  simulator.cpp
  transcript.cpp)
target_link_libraries(skerry_external PUBLIC skerry_core PRIVATE fmt::fmt)
# The time goes into the user's program, and -O1 compiles faster.
target_compile_options(skerry_external PRIVATE -O1)
