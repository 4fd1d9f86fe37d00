# What find_package(skerry) reads. It defines the target skerry::skerry.

# CMake finds HDF5 with the C compiler.
if(NOT CMAKE_C_COMPILER_LOADED)
  enable_language(C)
endif()

# A function, so that the searches leave the caller their targets but none of their variables.
function(skerry_find_dependencies)
  include(CMakeFindDependencyMacro)
  unset(skerry_NOT_FOUND_MESSAGE)
  list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
  include(${CMAKE_CURRENT_LIST_DIR}/skerry-dependencies.cmake)
  set(skerry_NOT_FOUND_MESSAGE "${skerry_NOT_FOUND_MESSAGE}" PARENT_SCOPE)
endfunction()

skerry_find_dependencies()
if(skerry_NOT_FOUND_MESSAGE)
  set(skerry_FOUND FALSE)
else()
  include(${CMAKE_CURRENT_LIST_DIR}/skerry-targets.cmake)
endif()
